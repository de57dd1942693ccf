import {
  classText,
  describeCriteria,
  hasClass,
  matches,
  type Criteria,
  type ErrorClass,
  type MessageMatcher,
} from '../criteria/criteria.js';
import { Budget } from '../values/budget.js';
import { ERROR_RULE } from '../values/difference.js';
import { typeText } from '../values/show/nouns.js';
import { collect, showPaths } from '../values/show/show.js';
import { contrastTexts } from '../values/text/text-diff.js';
import { classNameOf, isError } from '../values/reading.js';
import { differencesOf } from '../values/walk.js';
import { textOf } from '../platform/safe-reads.js';
import { clip } from '../platform/graphemes.js';
import type { Block, Criterion, Line } from '../report/explanation.js';
import { line } from '../report/spans.js';
import { hint, mention, type Context } from './explainer.js';
import { areInPlainSight } from './comparison.js';
import { messageSpans } from './message-spans.js';
import { nearestPassage } from './nearest.js';
import { classSlip } from './slips.js';
import { thrownBlock } from './thrown.js';

interface Judgement {
  label: string;
  /** Whether an expected instance must be the same object, as in Chai's `throw`. `same.error` accepts an equal one. */
  needsIdentity: boolean;
  isNegated: boolean;
}

/** The longest message or matcher to quote in a criterion's row, so that the row stays short. */
const MAX_QUOTED = 40;

export const criteriaText = (criteria: Criteria, { printer }: Context): Line =>
  messageSpans(clip(describeCriteria(criteria), 3 * printer.budget.limits.width));

/**
 * Shows whether each criterion was met, then the error that was thrown, then a hint at the likely mistake. Returns
 * undefined if we find all met: the assertion has then judged by something else, such as a RegExp's `lastIndex`.
 */
export function criteriaBlocks(
  thrown: unknown,
  criteria: Criteria,
  judgement: Judgement,
  context: Context,
): Block[] | undefined {
  const { errorClass, instance, message } = criteria;
  const findings = [
    errorClass && judgeClass(thrown, errorClass),
    instance && judgeInstance(thrown, instance, judgement.needsIdentity, context),
    message === undefined ? undefined : judgeMessage(thrown, message, context),
  ].filter((finding) => finding !== undefined);
  // Under `not`, a criterion that the error meets is what failed.
  const rows = findings.map(({ name, met, text }) => ({ name, met: met !== judgement.isNegated, text }));
  if (rows.length > 0 && rows.every(({ met }) => met)) return undefined;
  const wantedClass = errorClass ?? (instance?.constructor as ErrorClass | undefined);
  return [
    ...(rows.length > 0 ? [{ kind: 'criteria' as const, criteria: rows }] : []),
    ...findings.flatMap(({ details }) => details ?? []),
    thrownBlock(judgement.label, thrown, context),
    ...(judgement.isNegated ? [] : classSlip(thrown, wantedClass)),
  ];
}

type Finding = Criterion & { details?: Block[] };

function judgeClass(thrown: unknown, errorClass: ErrorClass): Finding {
  const met = hasClass(thrown, errorClass);
  const name = (isError(thrown) && classNameOf(thrown)) || typeText(thrown);
  const wanted = name === textOf(errorClass, 'name') && !met ? `the given ${name}` : classText(errorClass);
  return { name: 'class', met, text: line(`${name} is ${met ? '' : 'not '}${wanted}`) };
}

function judgeMessage(thrown: unknown, matcher: MessageMatcher, context: Context): Finding {
  const message = typeof thrown === 'string' ? thrown : textOf(thrown, 'message');
  const met = matches(message, matcher);
  const [verb, verbs, noun] =
    typeof matcher === 'string' ? ['include', 'includes', 'text'] : ['match', 'matches', 'pattern'];
  // Quote only short values. The headline and the error's description already show the long ones.
  const short = (value: unknown): Line | undefined =>
    context.printer.whole(value, MAX_QUOTED) === undefined ? undefined : mention(value, context);
  const subject = message === undefined ? 'there is none, so it' : (short(message) ?? 'it');
  const text = line(subject, ` ${met ? verbs : `does not ${verb}`} `, short(matcher) ?? `the given ${noun}`);
  const details = !met && message && typeof matcher === 'string' ? nearMiss(message, matcher) : [];
  return { name: 'message', met, text, details };
}

function nearMiss(message: string, wanted: string): Block[] {
  const near = nearestPassage(message, wanted);
  return near ? [{ kind: 'diff', rows: contrastTexts(near.text, wanted, new Budget()) }] : [];
}

function judgeInstance(thrown: unknown, instance: Error, needsIdentity: boolean, { printer }: Context) {
  const found = collect(differencesOf(thrown, instance, ERROR_RULE), printer.budget);
  const finding = (met: boolean, text: string, ...details: Block[]): Finding => ({
    name: 'error',
    met,
    text: line(text),
    details,
  });
  if (found.differences.length > 0)
    return finding(false, 'differs from the given one', { kind: 'diff', rows: showPaths(found, printer) });
  if (thrown === instance) return finding(true, 'is the very object that was given');
  if (!needsIdentity) return finding(true, 'has the same class, message, fields and cause');
  if (!areInPlainSight(thrown, instance)) return finding(false, 'is another object than the given one');
  const advice = hint('An instance is compared by identity: give its class and message.');
  return finding(false, 'is equal to the given one, but is another object', advice);
}
