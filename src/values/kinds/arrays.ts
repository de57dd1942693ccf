import { types } from '../../platform/builtins.js';
import { align, wholeOf, withoutCommonEnds, type Ranges } from '../align.js';
import { item, type Findings, type Walk } from '../difference.js';
import { fingerprinter } from '../fingerprint.js';
import { similarity, surelyEqual } from '../surely-equal.js';
import { classNameOf, peek } from '../reading.js';
import { entriesFrom, type Kind } from './kind.js';

type List = ArrayLike<unknown>;

/** How many items to align at a time, as callers mostly read only the first differences. Unequal lengths add more. */
const WINDOW = 500;
/** The widest window, which bounds the hashing that is done before a difference is reported. */
const MAX_WINDOW = 100_000;

/** Compares arrays after aligning their items, so that one insertion is one difference. */
export const arrays: Kind<List> = {
  is: (value) => Array.isArray(value) || types.isArgumentsObject(value),
  noun: 'array',
  shape(value) {
    const name = Array.isArray(value) ? classNameOf(value) : 'Arguments';
    const indexes = Array.prototype.keys.call(value);
    const entries = entriesFrom(indexes, (index) => ({ step: item(index), value: peek(value, index) }));
    return { open: name === 'Array' ? '[' : `${name} [`, close: ']', size: value.length, entries };
  },
  *compare(actual, expected, walk) {
    const same = (a: number, e: number): boolean => surelyEqual(actual[a], expected[e]);
    const fingerprint = fingerprinter();
    const hashes = (list: List, start: number, end: number): number[] =>
      Array.from({ length: end - start }, (_, index) => fingerprint(list[start + index]));
    let rest = withoutCommonEnds(wholeOf(actual, expected), same);
    while (rest.actual < rest.actualEnd || rest.expected < rest.expectedEnd) {
      // One item on each side needs no alignment, so skip the hashing, which can be slow.
      if (rest.actualEnd - rest.actual === 1 && rest.expectedEnd - rest.expected === 1)
        return yield* compareInOrder(actual, expected, rest, walk);
      const surplus = Math.abs(rest.actualEnd - rest.actual - (rest.expectedEnd - rest.expected));
      const size = Math.min(WINDOW + 2 * surplus, MAX_WINDOW);
      const actualEnd = Math.min(rest.actualEnd, rest.actual + size);
      const expectedEnd = Math.min(rest.expectedEnd, rest.expected + size);
      const stretches = align(
        hashes(actual, rest.actual, actualEnd),
        hashes(expected, rest.expected, expectedEnd),
      );
      // The end of the window may have caused the last gap, so leave that gap to the next window.
      const isLast = actualEnd === rest.actualEnd && expectedEnd === rest.expectedEnd;
      if (!isLast && stretches.length > 1 && !stretches.at(-1)?.isCommon) stretches.pop();
      const start = rest;
      for (const each of stretches) {
        const [a, e] = [start.actual + each.actualEnd, start.expected + each.expectedEnd];
        // Equal fingerprints do not prove equality, so common stretches are compared too.
        yield* compareInOrder(actual, expected, { ...rest, actualEnd: a, expectedEnd: e }, walk);
        rest = { ...rest, actual: a, expected: e };
      }
      rest = withoutCommonEnds(rest, same);
    }
  },
};

/** Pairs items in order. On the longer side, an item counts as extra or missing if the next item fits better. */
function* compareInOrder(actual: List, expected: List, range: Ranges, walk: Walk): Findings {
  const { actualEnd, expectedEnd } = range;
  let { actual: a, expected: e } = range;
  while (a < actualEnd || e < expectedEnd) {
    const surplus = actualEnd - a - (expectedEnd - e);
    const fitsBetter = (nextA: number, nextE: number): boolean =>
      similarity(actual[nextA], expected[nextE]) > similarity(actual[a], expected[e]);
    if (surplus > 0 && (e === expectedEnd || fitsBetter(a + 1, e))) yield walk.extra(item(a, e), actual[a++]);
    else if (surplus < 0 && (a === actualEnd || fitsBetter(a, e + 1)))
      yield walk.missing(item(a, e), expected[e++]);
    else yield walk.into(item(a, e), actual[a++], expected[e++]);
  }
}
