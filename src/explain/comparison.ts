import { STRICT_RULE, type Rule } from '../values/difference.js';
import { collect, countText, show } from '../values/show/show.js';
import { isComposite } from '../values/reading.js';
import { differencesOf } from '../values/walk.js';
import type { Block } from '../report/explanation.js';
import type { Context } from './explainer.js';
import { gistOf } from './gist.js';
import { areInPlainSight } from './hidden-state.js';
import { hint, labelled } from './sentence.js';

export interface Comparison {
  /** The headline's suffix, such as ": 2 differences". It is empty if the values differ only at the top level. */
  count: string;
  blocks: Block[];
}

/** Diffs two values under a rule. Returns undefined if the rule finds them equal. */
export function comparisonBlocks(
  actual: unknown,
  expected: unknown,
  rule: Rule,
  context: Context,
): Comparison | undefined {
  const found = collect(differencesOf(actual, expected, rule), context.printer.budget);
  if (found.differences.length === 0) return undefined;
  const count = found.differences.some(({ path }) => path) ? `: ${countText(found)}` : '';
  return {
    count,
    blocks: [{ kind: 'diff', rows: show(actual, found, context.printer), gist: gistOf(found) }],
  };
}

/** Shows two values in which no difference was found. `reason` is shown only if they surely hide no state. */
export function likenessBlocks(actual: unknown, expected: unknown, reason: Block, context: Context): Block[] {
  if (areInPlainSight(actual, expected)) return [labelled('both are', actual, context), reason];
  const caveat = hint('They are two objects, which may differ in state that they keep private.');
  return [labelled('actual', actual, context), labelled('expected', expected, context), caveat];
}

/** Diffs two values that an assertion found unequal. If `rule` finds no difference, the strict rule is tried. */
export function anyComparison(
  actual: unknown,
  expected: unknown,
  rule: Rule,
  context: Context,
): Comparison | undefined {
  const found = comparisonBlocks(actual, expected, rule, context);
  return found || !isComposite(actual) ? found : comparisonBlocks(actual, expected, STRICT_RULE, context);
}
