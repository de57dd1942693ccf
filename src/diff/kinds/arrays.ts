import { types } from 'node:util';
import { align, type Stretch } from '../align.js';
import { item, type Findings, type Walk } from '../difference.js';
import { fingerprinter } from '../fingerprint.js';
import { similarity } from '../similarity.js';
import { surelyEqual } from '../surely-equal.js';
import { classNameOf, peek } from '../values.js';
import { entriesFrom, type Kind } from './kind.js';

type List = ArrayLike<unknown>;
type Lists = { actual: List; expected: List };
type Ranges = Omit<Stretch, 'isCommon'>;

/** Long lists are aligned a window at a time, since mostly the first differences are all that is asked for. */
const WINDOW = 500;
const MAX_WINDOW = 100_000;

/** Aligns the items, so that one insertion is one difference. */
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
    const lists = { actual, expected };
    const fingerprint = fingerprinter();
    const hashes = (list: List, start: number, end: number): number[] =>
      Array.from({ length: end - start }, (_, index) => fingerprint(list[start + index]));
    let rest = withoutEqualEnds(lists, {
      actual: 0,
      actualEnd: actual.length,
      expected: 0,
      expectedEnd: expected.length,
    });
    while (rest.actual < rest.actualEnd || rest.expected < rest.expectedEnd) {
      // With one item on each side there is nothing to align, and its fingerprint may be costly.
      if (rest.actualEnd - rest.actual === 1 && rest.expectedEnd - rest.expected === 1)
        return yield* compareInOrder(lists, rest, walk);
      const surplus = Math.abs(rest.actualEnd - rest.actual - (rest.expectedEnd - rest.expected));
      const size = Math.min(WINDOW + 2 * surplus, MAX_WINDOW);
      const [actualEnd, expectedEnd] = [
        Math.min(rest.actualEnd, rest.actual + size),
        Math.min(rest.expectedEnd, rest.expected + size),
      ];
      const stretches = align(
        hashes(actual, rest.actual, actualEnd),
        hashes(expected, rest.expected, expectedEnd),
      );
      // A gap at the edge of a window may be the edge's doing, so the next window looks at it again.
      const isLast = actualEnd === rest.actualEnd && expectedEnd === rest.expectedEnd;
      if (!isLast && stretches.length > 1 && !stretches.at(-1)?.isCommon) stretches.pop();
      const start = rest;
      for (const each of stretches) {
        const range = {
          actual: start.actual + each.actual,
          actualEnd: start.actual + each.actualEnd,
          expected: start.expected + each.expected,
          expectedEnd: start.expected + each.expectedEnd,
        };
        // A common fingerprint is no proof, so those items are compared too.
        yield* compareInOrder(lists, range, walk);
        rest = { ...rest, actual: range.actualEnd, expected: range.expectedEnd };
      }
      rest = withoutEqualEnds(lists, rest);
    }
  },
};

function withoutEqualEnds({ actual, expected }: Lists, range: Ranges): Ranges {
  let { actual: a, actualEnd, expected: e, expectedEnd } = range;
  for (; a < actualEnd && e < expectedEnd && surelyEqual(actual[a], expected[e]); e++) a++;
  for (
    ;
    a < actualEnd && e < expectedEnd && surelyEqual(actual[actualEnd - 1], expected[expectedEnd - 1]);
    expectedEnd--
  )
    actualEnd--;
  return { actual: a, actualEnd, expected: e, expectedEnd };
}

/** Pairs items in order. Where one side is longer, an item is passed over if the next one fits better. */
function* compareInOrder({ actual, expected }: Lists, range: Ranges, walk: Walk): Findings {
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
