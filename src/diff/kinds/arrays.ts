import { types } from 'node:util';
import { align, type Stretch } from '../align.js';
import { item, type Findings, type Walk } from '../difference.js';
import { fingerprinter } from '../fingerprint.js';
import { similarity } from '../similarity.js';
import { surelyEqual } from '../surely-equal.js';
import { classNameOf, peek } from '../values.js';
import { entriesFrom, type Kind } from './kind.js';

type List = ArrayLike<unknown>;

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
    const { head, tail } = equalEnds(actual, expected);
    const fingerprint = fingerprinter();
    const [left, right] = [actual, expected].map((list) => {
      const hashes = new Int32Array(list.length - head - tail);
      for (let index = 0; index < hashes.length; index++) hashes[index] = fingerprint(list[head + index]);
      return hashes;
    }) as [Int32Array, Int32Array];
    // A common fingerprint is no proof, so those items are compared too.
    for (const stretch of align(left, right))
      yield* compareStretch({ actual, expected }, stretch, head, walk);
  },
};

function equalEnds(actual: List, expected: List): { head: number; tail: number } {
  const shortest = Math.min(actual.length, expected.length);
  let head = 0;
  while (head < shortest && surelyEqual(actual[head], expected[head])) head++;
  let tail = 0;
  while (
    tail < shortest - head &&
    surelyEqual(actual[actual.length - 1 - tail], expected[expected.length - 1 - tail])
  ) {
    tail++;
  }
  return { head, tail };
}

/** Pairs items in order. Where one side is longer, an item is passed over if the next one fits better. */
function* compareStretch(
  lists: { actual: List; expected: List },
  stretch: Stretch,
  offset: number,
  walk: Walk,
): Findings {
  const { actual, expected } = lists;
  const [actualEnd, expectedEnd] = [offset + stretch.actualEnd, offset + stretch.expectedEnd];
  let [a, e] = [offset + stretch.actual, offset + stretch.expected];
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
