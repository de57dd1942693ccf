import { STRICT_RULE, type Rule } from '../values/difference.js';
import { collect, countText, show, type Found } from '../values/show/show.js';
import { isComposite } from '../values/reading.js';
import { differencesOf } from '../values/walk.js';
import { discreetDiff } from '../values/show/discreet-diff.js';
import { DiscreetPrinter } from '../values/show/discreet-printer.js';
import { dim, textBlock } from '../report/spans.js';
import { jsonDifferences } from '../values/text/json-texts.js';
import type { Block, DiffRow } from '../report/explanation.js';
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
  return { count, blocks: diffBlocks(actual, expected, found, context) };
}

/** Draws the differences that were found. Two strings that hold JSON are diffed by path, and not as text. */
export function diffBlocks(
  actual: unknown,
  expected: unknown,
  found: Found,
  context: Context,
  notes: DiffRow[] = [],
): Block[] {
  const { printer, showDiff } = context;
  const json = showDiff ? jsonDifferences(actual, expected, printer.budget) : undefined;
  if (json && json.differences.length > 0) {
    const rows = discreetDiff(json, new DiscreetPrinter(printer.budget));
    return [textBlock(`read as JSON: ${countText(json)}`), { kind: 'diff', rows, gist: gistOf(json) }];
  }
  const diff: Block = {
    kind: 'diff',
    rows: [...show(actual, found, printer), ...notes],
    gist: gistOf(found),
  };
  const remark = 'As JSON they are equal: only the spacing, the spelling or the order of keys differs.';
  return json ? [diff, textBlock(dim(remark))] : [diff];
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
