import { STRICT_RULE, type Difference, type Rule } from '../diff/difference.js';
import { collect, countText, show, type Found } from '../diff/show/show.js';
import { isComposite } from '../diff/values.js';
import { differencesOf } from '../diff/walk.js';
import type { Block } from '../report/explanation.js';
import type { Context } from './explainer.js';

export interface Comparison {
  /** ": 2 differences", where there are parts to count. */
  count: string;
  blocks: Block[];
}

function shownComparison(actual: unknown, found: Found, { printer }: Context): Comparison {
  const isCountable = found.differences.some(({ path }: Difference) => path !== undefined);
  const rows = show(actual, found, printer);
  return { count: isCountable ? `: ${countText(found)}` : '', blocks: [{ kind: 'diff', rows }] };
}

/** The diff under a rule, or undefined where that rule finds the values equal. */
export function comparisonBlocks(
  actual: unknown,
  expected: unknown,
  rule: Rule,
  context: Context,
): Comparison | undefined {
  const found = collect(differencesOf(actual, expected, rule), context.printer.budget);
  return found.differences.length > 0 ? shownComparison(actual, found, context) : undefined;
}

/** For a comparison that is known to have failed: what its own rule cannot see, the strictest may. */
export function anyComparison(
  actual: unknown,
  expected: unknown,
  rule: Rule,
  context: Context,
): Comparison | undefined {
  const found = comparisonBlocks(actual, expected, rule, context);
  return (
    found ?? (isComposite(actual) ? comparisonBlocks(actual, expected, STRICT_RULE, context) : undefined)
  );
}
