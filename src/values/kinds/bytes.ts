import { areSameBytes, types } from '../../platform/builtins.js';
import type { DiffRow, Line } from '../../report/explanation.js';
import { counted, figure, line, span } from '../../report/spans.js';
import type { Budget } from '../budget.js';
import { printPrimitive } from '../primitives.js';
import { classNameOf, tagOf } from '../reading.js';
import { noteRow } from '../text/text-diff.js';
import type { Kind } from './kind.js';

type Items = NodeJS.TypedArray;
type Binary = Items | DataView | ArrayBufferLike;

/** The number of items to compare in one native call, which skips equal stretches quickly. */
const CHUNK = 4096;
/** The items in a diff row, so that the row fits a line: 16 bytes in hex, or 8 numbers. */
const HEX_WINDOW = 16;
const NUMBER_WINDOW = 8;

function itemsOf(value: Binary): Items {
  if (types.isTypedArray(value)) return value;
  return types.isDataView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value);
}

/** Reads the first bytes of a value as text. */
export const textIn = (value: Binary, most: number): string =>
  new TextDecoder().decode(itemsOf(value).subarray(0, most));

const isHex = (items: Items): boolean => types.isUint8Array(items);

function cellsOf(items: Items, start: number, count: number, budget: Budget): string[] {
  const window: (number | bigint)[] = [...items.subarray(start, start + count)];
  return window.map((each) =>
    isHex(items) ? each.toString(16).padStart(2, '0') : printPrimitive(each, budget),
  );
}

function bytesOf(items: Items, start: number): Uint8Array {
  const { buffer, byteOffset, byteLength } = items.subarray(start, start + CHUNK);
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Returns the first offset from `start` at which the arrays differ or only one of them has an item. */
function nextDifference(actual: Items, expected: Items, start: number): number | undefined {
  const longest = Math.max(actual.length, expected.length);
  for (let chunk = start; chunk < longest; chunk += CHUNK) {
    if (areSameBytes(bytesOf(actual, chunk), bytesOf(expected, chunk))) continue;
    for (let at = chunk; at < chunk + CHUNK; at++) if (!Object.is(actual[at], expected[at])) return at;
  }
  return undefined;
}

function windowRows(actual: string[], expected: string[]): DiffRow[] {
  const markedCells = (own: string[], other: string[]): Line =>
    own.flatMap((cell, index) => {
      const padding = ' '.repeat(Math.sign(index) + Math.max(0, (other[index]?.length ?? 0) - cell.length));
      return line(padding, cell === other[index] ? cell : span('changed', cell));
    });
  const rows: DiffRow[] = [
    { side: 'actual', text: markedCells(actual, expected) },
    { side: 'expected', text: markedCells(expected, actual) },
  ];
  return rows.filter(({ text }) => text.length > 0);
}

/** Typed arrays and buffers. Their diff shows a few items around each of the first offsets that differ. */
export const bytes: Kind<Binary> = {
  is: (value) => ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value),
  shape(value, budget) {
    const items = itemsOf(value);
    const cells = cellsOf(items, 0, budget.limits.entries * 2, budget);
    if (cells.length < items.length)
      cells.push(budget.leaveOut(`… ${figure(items.length - cells.length)} more`));
    const name = classNameOf(value) ?? tagOf(value);
    return isHex(items) ? `${name} <${cells.join(' ')}>` : `${name} [${cells.join(', ')}]`;
  },
  *compare(actual, expected, walk) {
    if (nextDifference(itemsOf(actual), itemsOf(expected), 0) !== undefined) yield walk.changed();
  },
  contrast(actualValue, expectedValue, budget) {
    const [actual, expected] = [itemsOf(actualValue), itemsOf(expectedValue)];
    const size = isHex(actual) ? HEX_WINDOW : NUMBER_WINDOW;
    const rows: DiffRow[] = [];
    const note = (text: string): number => rows.push(noteRow(text));
    let at = nextDifference(actual, expected, 0);
    while (at !== undefined && rows.length < budget.limits.lines) {
      const start = at - (at % size);
      const place = isHex(actual) ? `offset ${figure(at)} (0x${at.toString(16)})` : `index ${figure(at)}`;
      note(`at ${place}${start > 0 && start < at ? `, shown from ${figure(start)}` : ''}`);
      rows.push(...windowRows(cellsOf(actual, start, size, budget), cellsOf(expected, start, size, budget)));
      at = nextDifference(actual, expected, start + size);
    }
    if (at !== undefined) note(budget.leaveOut(`… and more from ${figure(at)} on`));
    const actualSize = counted(actual.length, isHex(actual) ? 'byte' : 'item');
    if (actual.length !== expected.length)
      note(`actual has ${actualSize}, expected ${figure(expected.length)}`);
    return rows;
  },
};
