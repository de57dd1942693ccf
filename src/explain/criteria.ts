import { hasClass, matches } from '../criteria/check.js';
import type { Criteria, ErrorClass, MessageMatcher } from '../criteria/criteria.js';
import { classText, describeCriteria } from '../criteria/describe.js';
import { Budget } from '../diff/budget.js';
import { ERROR_RULE } from '../diff/difference.js';
import { typeText } from '../diff/show/nouns.js';
import { collect, showPaths } from '../diff/show/show.js';
import { contrastTexts } from '../diff/text/contrast.js';
import { classNameOf, isError } from '../diff/values.js';
import { differencesOf } from '../diff/walk.js';
import { textOf } from '../platform/errors.js';
import { clip } from '../platform/graphemes.js';
import type { Block, Criterion, Line } from '../report/explanation.js';
import { line } from '../report/spans.js';
import type { Context } from './explainer.js';
import { messageSpans } from './message-spans.js';
import { nearestPassage } from './nearest.js';
import { hint, mention } from './sentence.js';
import { classSlip } from './slips.js';
import { thrownBlock } from './thrown.js';

export interface Judgement {
  label: string;
  /** Chai's `throw` wants the very instance; `same.error` an equal one. */
  needsIdentity: boolean;
  isNegated: boolean;
}

/** The longest message or matcher that a criterion repeats. */
const ROOM = 40;

export const criteriaText = (criteria: Criteria, { printer }: Context): Line =>
  messageSpans(clip(describeCriteria(criteria), 3 * printer.budget.limits.width));

/** Each criterion with its own verdict, then the error that came, then the likely slip. */
export function criteriaBlocks(
  thrown: unknown,
  criteria: Criteria,
  judgement: Judgement,
  context: Context,
): Block[] {
  const { errorClass, instance, message } = criteria;
  const findings = [
    errorClass && judgeClass(thrown, errorClass),
    instance && judgeInstance(thrown, instance, judgement.needsIdentity, context),
    message === undefined ? undefined : judgeMessage(thrown, message, context),
  ].filter((finding) => finding !== undefined);
  // Under `not`, a criterion that the error meets is what failed.
  const rows = findings.map(({ criterion }) => ({
    ...criterion,
    met: criterion.met !== judgement.isNegated,
  }));
  const wantedClass = errorClass ?? (instance?.constructor as ErrorClass | undefined);
  return [
    ...(rows.length > 0 ? [{ kind: 'criteria' as const, criteria: rows }] : []),
    ...findings.flatMap(({ details }) => details),
    thrownBlock(judgement.label, thrown, context),
    ...(judgement.isNegated ? [] : classSlip(thrown, wantedClass)),
  ];
}

interface Finding {
  criterion: Criterion;
  details: Block[];
}

function judgeClass(thrown: unknown, errorClass: ErrorClass): Finding {
  const met = hasClass(thrown, errorClass);
  const name = (isError(thrown) && classNameOf(thrown)) || typeText(thrown);
  const wanted = name === textOf(errorClass, 'name') && !met ? `the given ${name}` : classText(errorClass);
  return {
    criterion: { name: 'class', met, text: line(`${name} is ${met ? '' : 'not '}${wanted}`) },
    details: [],
  };
}

function judgeMessage(thrown: unknown, matcher: MessageMatcher, context: Context): Finding {
  const message = typeof thrown === 'string' ? thrown : textOf(thrown, 'message');
  const met = matches(message, matcher);
  const [verb, verbs, noun] =
    typeof matcher === 'string' ? ['include', 'includes', 'text'] : ['match', 'matches', 'pattern'];
  // The headline and the error's description have the long ones in full.
  const short = (value: unknown): Line | undefined =>
    context.printer.whole(value, ROOM) === undefined ? undefined : mention(value, context);
  const subject = message === undefined ? 'there is none, so it' : (short(message) ?? 'it');
  const text = line(subject, ` ${met ? verbs : `does not ${verb}`} `, short(matcher) ?? `the given ${noun}`);
  const details = !met && message && typeof matcher === 'string' ? nearMiss(message, matcher) : [];
  return { criterion: { name: 'message', met, text }, details };
}

function nearMiss(message: string, wanted: string): Block[] {
  const near = nearestPassage(message, wanted);
  return near ? [{ kind: 'diff', rows: contrastTexts(near.text, wanted, new Budget()) }] : [];
}

function judgeInstance(
  thrown: unknown,
  instance: Error,
  needsIdentity: boolean,
  { printer }: Context,
): Finding {
  const found = collect(differencesOf(thrown, instance, ERROR_RULE), printer.budget);
  const finding = (met: boolean, text: string, details: Block[]): Finding => ({
    criterion: { name: 'error', met, text: line(text) },
    details,
  });
  if (found.differences.length > 0) {
    return finding(false, 'differs from the given one', [{ kind: 'diff', rows: showPaths(found, printer) }]);
  }
  if (thrown === instance) return finding(true, 'is the very object that was given', []);
  if (!needsIdentity) return finding(true, 'has the same class, message, fields and cause', []);
  const advice = hint('An instance is compared by identity: give its class and message.');
  return finding(false, 'is equal to the given one, but is another object', [advice]);
}
