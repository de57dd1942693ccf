import { CHAI_RULE } from '../../values/difference.js';
import { nounOf } from '../../values/show/nouns.js';
import { isComposite } from '../../values/reading.js';
import type { Call } from '../evidence.js';
import type { Block, Line } from '../../report/explanation.js';
import { line, textBlock } from '../../report/spans.js';
import {
  anyComparison,
  areInPlainSight,
  comparisonBlocks,
  likenessBlocks,
  type Comparison,
} from '../comparison.js';
import { headlineOf, hint, isNamed, labelled, mention, type Context } from '../explainer.js';

export const explainEql = (call: Call, context: Context): Block[] =>
  explainEqual({ ...call, flags: { ...call.flags, deep: true } }, context);

export function explainEqual(call: Call, context: Context): Block[] {
  const { subject, args, flags } = call;
  const [expected] = args;
  const predicate = line(flags['deep'] ? 'deep equal ' : 'equal ', expectedText(expected, subject, context));
  const headline = (count = '') => headlineOf(call, context, predicate, count);
  if (flags['negate']) {
    if (isNamed(subject, context)) return [headline()];
    if (subject === expected || areInPlainSight(subject, expected))
      return [headline(), labelled('both are', subject, context)];
    return [headline(), labelled('actual', subject, context), labelled('given', expected, context)];
  }
  const { count, blocks } = unequalBlocks(subject, expected, flags['deep'] === true, context);
  return [headline(count), ...blocks];
}

/** Explains an assertion in which Chai or a plugin itself threw. Our comparison can get past what stopped Chai's. */
export function explainInterrupted({ name, subject, args, outcome }: Call, context: Context): Block[] {
  if (outcome?.kind === 'rejected')
    return [labelled('the promise was rejected with', outcome.value, context)];
  const compared = name.startsWith('eq') ? comparisonBlocks(subject, args[0], CHAI_RULE, context) : undefined;
  return compared
    ? [textBlock(`Chai met this error while it compared the values${compared.count}`), ...compared.blocks]
    : [];
}

function expectedText(expected: unknown, actual: unknown, context: Context): Line {
  if (isNamed(expected, context)) return mention(expected, context);
  const isSameNoun = nounOf(expected) === nounOf(actual) && !isNamed(actual, context);
  return line(`the given ${isSameNoun ? 'one' : nounOf(expected)}`);
}

/** Explains why two values failed an equality assertion. It always returns a block, even if no difference is found. */
export function unequalBlocks(
  actual: unknown,
  expected: unknown,
  isDeep: boolean,
  context: Context,
): Comparison {
  const compared = anyComparison(actual, expected, CHAI_RULE, context);
  if (compared) return compared;
  return {
    count: '',
    blocks: likenessBlocks(actual, expected, reasonDespiteLikeness(actual, isDeep), context),
  };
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
