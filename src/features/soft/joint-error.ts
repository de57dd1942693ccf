import { findEvidence } from '../../explain/evidence.js';
import { spelled } from '../../options/advice.js';
import { fieldOf, isObject, reasonOf, textOf } from '../../platform/safe-reads.js';
import { frameLinesOf } from '../../platform/site.js';
import { counted, figure, locationText } from '../../report/spans.js';
import { syntax } from '../../syntax/on-demand.js';
import type { Misses } from './misses.js';

interface Part {
  label: string;
  error: unknown;
}

/** All that failed in one attempt, in order. */
export interface Outline {
  headline: string;
  /** Says how many misses are not among the parts. */
  leftOut: string | undefined;
  parts: Part[];
}

/** `last` is the error that ended the test, if one did. */
export function outlineOf({ kept, count }: Misses, last: unknown): Outline {
  const total = figure(count + (last ? 1 : 0));
  const all = last ? [...kept, { error: last, number: count + 1 }] : kept;
  const rest = count - kept.length;
  return {
    headline: `${counted(count, 'soft assertion')} failed${last ? ', and then the test stopped' : ''}`,
    leftOut:
      rest > 0
        ? `${counted(rest, 'is', 'are')} left out: ${spelled('maxDiffSize', 0)} shows all.`
        : undefined,
    parts: all.map(({ error, number }) => ({ label: `[${figure(number)}/${total}]`, error })),
  };
}

/** The error that Mocha gets. Other reporters show nothing else, so its message names each part and its line. */
export function jointError({ headline, leftOut, parts }: Outline): Error {
  const message = [leftOut ? `${headline}\n${leftOut}` : headline, ...parts.map(partText)].join('\n\n');
  const last = parts.at(-1)?.error;
  const cause = fieldOf(last, 'cause');
  const error = new Error(message, cause === undefined ? undefined : { cause });
  const frames = isObject(last) ? frameLinesOf(last).filter((text) => /^ +at /.test(text)) : [];
  error.stack = [`AssertionError: ${message}`, ...frames].join('\n');
  return Object.defineProperty(error, 'name', { value: 'AssertionError' });
}

function partText({ label, error }: Part): string {
  const name = textOf(error, 'name');
  const text = `${label} ${name && name !== 'AssertionError' ? `${name}: ` : ''}${reasonOf(error)}`;
  // The stack of a failure in a promise's callback has no line of the user's.
  const site = findEvidence(error)?.site;
  const place = (isObject(error) ? syntax().locate(error) : undefined) ?? (site && syntax().locate(site));
  return place ? `${text}\n  (${locationText(place)})` : text;
}
