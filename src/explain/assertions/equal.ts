import { CHAI_RULE } from '../../values/difference.js';
import { nounOf } from '../../values/show/nouns.js';
import { isComposite } from '../../values/reading.js';
import type { Call } from '../evidence.js';
import { isObject } from '../../platform/safe-reads.js';
import type { Block, Line } from '../../report/explanation.js';
import { line, textBlock } from '../../report/spans.js';
import { anyComparison, comparisonBlocks } from '../comparison.js';
import type { Context } from '../explainer.js';
import { expectation, hint, isShort, labelled, mention, subjectOf } from '../sentence.js';

export const explainEql = (call: Call, context: Context): Block[] =>
  explainEqual({ ...call, flags: { ...call.flags, deep: true } }, context);

export function explainEqual({ subject, args: [expected], flags }: Call, context: Context): Block[] {
  const verb = flags['deep'] ? 'deep equal ' : 'equal ';
  const headline = (count = ''): Block =>
    expectation(
      subjectOf(subject, context),
      flags['negate'],
      verb,
      objectOf(expected, subject, context),
      count,
    );
  if (flags['negate']) {
    const isNamed = !isObject(subject) && isShort(subject, context);
    return isNamed ? [headline()] : [headline(), labelled('both are', subject, context)];
  }
  const { count, blocks } = unequalBlocks(subject, expected, flags['deep'] === true, context);
  return [headline(count), ...blocks];
}

/** Explains an equality assertion in which Chai itself threw. Our comparison can get past what stopped Chai's. */
export function explainInterrupted({ name, subject, args }: Call, context: Context): Block[] {
  const compared = name.startsWith('eq') ? comparisonBlocks(subject, args[0], CHAI_RULE, context) : undefined;
  return compared
    ? [textBlock(`Chai met this error while it compared the values${compared.count}`), ...compared.blocks]
    : [];
}

function objectOf(expected: unknown, actual: unknown, context: Context): Line {
  if (!isObject(expected) && isShort(expected, context)) return mention(expected, context);
  const isNamed = !isObject(actual) && isShort(actual, context);
  return line(`the given ${nounOf(expected) === nounOf(actual) && !isNamed ? 'one' : nounOf(expected)}`);
}

/** Explains why two values failed an equality assertion. It always returns a block, even if no difference is found. */
export function unequalBlocks(
  actual: unknown,
  expected: unknown,
  isDeep: boolean,
  context: Context,
): { count: string; blocks: Block[] } {
  const compared = anyComparison(actual, expected, CHAI_RULE, context);
  if (compared) return compared;
  const both = labelled('both are', actual, context);
  return { count: '', blocks: [both, reasonDespiteLikeness(actual, isDeep)] };
}

function reasonDespiteLikeness(actual: unknown, isDeep: boolean): Block {
  if (Number.isNaN(actual)) return hint('NaN is never equal to itself: use .to.be.NaN.');
  if (isComposite(actual) && !isDeep)
    return hint('They are deeply equal, but two objects. Did you mean deep.equal?');
  return hint(
    'They are equal now: one changed after the assertion, or a getter or',
    'an iterator gives something else each time.',
  );
}
