import { libraries } from '../platform/libraries.js';

/** A part of both sequences, as half-open ranges: either common to both, or a gap where they differ. */
export interface Stretch {
  isCommon: boolean;
  actual: number;
  actualEnd: number;
  expected: number;
  expectedEnd: number;
}

/** The diff may make this many comparisons, plus a few per item. That is enough for a few hundred edits. */
const BASE_BUDGET = 100_000;
const BUDGET_PER_ITEM = 2;

/** The most items that the fallback skips to find the next common item. The bound keeps the fallback linear. */
const LOOKAHEAD = 20;

const OUT_OF_BUDGET = new Error('out of budget');

/** Splits two sequences into common stretches and gaps. If the diff exceeds its budget, a rougher one is used. */
export function align<Item>(actual: Item[], expected: Item[]): Stretch[] {
  const shortest = Math.min(actual.length, expected.length);
  let head = 0;
  while (head < shortest && actual[head] === expected[head]) head++;
  let tail = 0;
  while (tail < shortest - head && actual[actual.length - 1 - tail] === expected[expected.length - 1 - tail])
    tail++;
  const [actualCount, expectedCount] = [actual.length - head - tail, expected.length - head - tail];
  const same = (a: number, e: number): boolean => actual[head + a] === expected[head + e];

  const withEnds = (runs: Run[]): Stretch[] =>
    stretchesOf([
      { length: head, actual: 0, expected: 0 },
      ...runs.map((run) => ({
        length: run.length,
        actual: head + run.actual,
        expected: head + run.expected,
      })),
      { length: tail, actual: actual.length - tail, expected: expected.length - tail },
    ]);

  const byPosition = withEnds(runsInPlace(Math.min(actualCount, expectedCount), same));
  const mayBeShifted =
    actualCount + expectedCount > 2 &&
    shareAny(actual.slice(head, head + actualCount), expected.slice(head, head + expectedCount));
  if (!mayBeShifted) return byPosition;
  const byEdit = withEnds(runsOfShortestEdit(actualCount, expectedCount, same));
  // On a tie, compare by position, so that two swapped items show as two changes and not as two moves.
  return costOf(byEdit) < costOf(byPosition) ? byEdit : byPosition;
}

function shareAny<Item>(actual: Item[], expected: Item[]): boolean {
  const items = new Set(actual);
  return expected.some((each) => items.has(each));
}

interface Run {
  length: number;
  actual: number;
  expected: number;
}

type Same = (actual: number, expected: number) => boolean;

function runsInPlace(count: number, same: Same): Run[] {
  const runs: Run[] = [];
  for (let index = 0; index < count; index++) {
    if (!same(index, index)) continue;
    const last = runs.at(-1);
    if (last && last.actual + last.length === index) last.length++;
    else runs.push({ length: 1, actual: index, expected: index });
  }
  return runs;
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
    return runsByLookingAhead(actualCount, expectedCount, same);
  }
}

/** The fallback diff. It takes linear time, and aligns well as long as each edit is shorter than `LOOKAHEAD`. */
function runsByLookingAhead(actualCount: number, expectedCount: number, same: Same): Run[] {
  const runs: Run[] = [];
  const isCommon: Same = (a, e) => a < actualCount && e < expectedCount && same(a, e);
  for (let [actual, expected] = [0, 0]; actual < actualCount && expected < expectedCount;) {
    let length = 0;
    while (isCommon(actual + length, expected + length)) length++;
    if (length > 0) runs.push({ length, actual, expected });
    [actual, expected] = [actual + length, expected + length];
    let skip = 1;
    while (skip < LOOKAHEAD && !isCommon(actual + skip, expected) && !isCommon(actual, expected + skip))
      skip++;
    if (isCommon(actual + skip, expected)) actual += skip;
    else if (isCommon(actual, expected + skip)) expected += skip;
    else [actual, expected] = [actual + 1, expected + 1];
  }
  return runs;
}

function stretchesOf(runs: Run[]): Stretch[] {
  const stretches: Stretch[] = [];
  let [actualAt, expectedAt] = [0, 0];
  for (const { length, actual, expected } of runs) {
    if (actual > actualAt || expected > expectedAt) {
      stretches.push({
        isCommon: false,
        actual: actualAt,
        actualEnd: actual,
        expected: expectedAt,
        expectedEnd: expected,
      });
    }
    [actualAt, expectedAt] = [actual + length, expected + length];
    if (length > 0)
      stretches.push({ isCommon: true, actual, actualEnd: actualAt, expected, expectedEnd: expectedAt });
  }
  return stretches;
}

const costOf = (stretches: Stretch[]): number =>
  stretches.reduce(
    (sum, each) =>
      sum + (each.isCommon ? 0 : Math.max(each.actualEnd - each.actual, each.expectedEnd - each.expected)),
    0,
  );
