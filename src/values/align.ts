import { libraries } from '../platform/libraries.js';

/** A part of each sequence, as half-open ranges. */
export type Ranges = Record<'actual' | 'actualEnd' | 'expected' | 'expectedEnd', number>;

/** Ranges that are common to both sequences, or a gap where they differ. */
export type Stretch = Ranges & { isCommon: boolean };

/** Consecutive common items: how many, and where they start in each sequence. */
type Run = Record<'length' | 'actual' | 'expected', number>;

/** Tests the items at two indexes. */
type Same = (actual: number, expected: number) => boolean;

/** The diff may make this many comparisons, plus a few per item. That is enough for a few hundred edits. */
const BASE_BUDGET = 100_000;
const BUDGET_PER_ITEM = 2;

/** The most items that the fallback skips to find the next common item. The bound keeps the fallback linear. */
const LOOKAHEAD = 20;

const OUT_OF_BUDGET = new Error('out of budget');

export function wholeOf(actual: ArrayLike<unknown>, expected: ArrayLike<unknown>): Ranges {
  return { actual: 0, actualEnd: actual.length, expected: 0, expectedEnd: expected.length };
}

/** Narrows ranges to what lies between their common prefix and their common suffix. */
export function withoutCommonEnds({ actual, actualEnd, expected, expectedEnd }: Ranges, same: Same): Ranges {
  const hasBoth = (): boolean => actual < actualEnd && expected < expectedEnd;
  for (; hasBoth() && same(actual, expected); actual++) expected++;
  for (; hasBoth() && same(actualEnd - 1, expectedEnd - 1); actualEnd--) expectedEnd--;
  return { actual, actualEnd, expected, expectedEnd };
}

/** Splits two sequences into common stretches and gaps. If the diff exceeds its budget, a rougher one is used. */
export function align<Item>(actual: Item[], expected: Item[]): Stretch[] {
  const middle = withoutCommonEnds(wholeOf(actual, expected), (a, e) => actual[a] === expected[e]);
  const head = middle.actual;
  const [left, right] = [actual.slice(head, middle.actualEnd), expected.slice(head, middle.expectedEnd)];
  const same: Same = (a, e) => left[a] === right[e];
  const withEnds = (runs: Run[]): Stretch[] =>
    stretchesOf([
      { length: head, actual: 0, expected: 0 },
      ...runs.map((run) => ({ ...run, actual: head + run.actual, expected: head + run.expected })),
      { length: actual.length - middle.actualEnd, actual: middle.actualEnd, expected: middle.expectedEnd },
    ]);

  const byPosition = withEnds(runsByLookingAhead(left.length, right.length, same, 0));
  const items = new Set(left);
  if (!right.some((each) => items.has(each))) return byPosition;
  const byEdit = withEnds(runsOfShortestEdit(left.length, right.length, same));
  // On a tie, compare by position, so that two swapped items show as two changes and not as two moves.
  return costOf(byEdit) < costOf(byPosition) ? byEdit : byPosition;
}

function runsOfShortestEdit(actualCount: number, expectedCount: number, same: Same): Run[] {
  const runs: Run[] = [];
  let budget = BASE_BUDGET + BUDGET_PER_ITEM * (actualCount + expectedCount);
  const isCommon: Same = (actual, expected) => {
    if (--budget < 0) throw OUT_OF_BUDGET;
    return same(actual, expected);
  };
  try {
    libraries.diffSequences().default(actualCount, expectedCount, isCommon, (length, actual, expected) => {
      runs.push({ length, actual, expected });
    });
    return runs;
  } catch (error) {
    if (error !== OUT_OF_BUDGET) throw error;
    return runsByLookingAhead(actualCount, expectedCount, same, LOOKAHEAD);
  }
}

/** A diff in linear time, which aligns well if no edit is longer than `reach`. At 0, it compares by position. */
function runsByLookingAhead(actualCount: number, expectedCount: number, same: Same, reach: number): Run[] {
  const runs: Run[] = [];
  const isCommon: Same = (a, e) => a < actualCount && e < expectedCount && same(a, e);
  for (let [actual, expected] = [0, 0]; actual < actualCount && expected < expectedCount;) {
    let length = 0;
    while (isCommon(actual + length, expected + length)) length++;
    if (length > 0) runs.push({ length, actual, expected });
    [actual, expected] = [actual + length, expected + length];
    let skip = 1;
    while (skip <= reach && !isCommon(actual + skip, expected) && !isCommon(actual, expected + skip)) skip++;
    if (skip > reach) [actual, expected] = [actual + 1, expected + 1];
    else if (isCommon(actual + skip, expected)) actual += skip;
    else expected += skip;
  }
  return runs;
}

function stretchesOf(runs: Run[]): Stretch[] {
  const stretches: Stretch[] = [];
  function extend(isCommon: boolean, actualEnd: number, expectedEnd: number): void {
    const { actualEnd: actual = 0, expectedEnd: expected = 0 } = stretches.at(-1) ?? {};
    if (actualEnd > actual || expectedEnd > expected)
      stretches.push({ isCommon, actual, actualEnd, expected, expectedEnd });
  }
  for (const { length, actual, expected } of runs) {
    extend(false, actual, expected);
    extend(true, actual + length, expected + length);
  }
  return stretches;
}

const sizeOf = (gap: Ranges): number => Math.max(gap.actualEnd - gap.actual, gap.expectedEnd - gap.expected);

const costOf = (stretches: Stretch[]): number =>
  stretches.reduce((sum, each) => sum + (each.isCommon ? 0 : sizeOf(each)), 0);
