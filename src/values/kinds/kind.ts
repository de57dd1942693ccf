import type { DiffRow } from '../../report/explanation.js';
import type { Budget } from '../budget.js';
import type { Findings, Step, Walk } from '../difference.js';

export interface Entry {
  step: Step;
  value: unknown;
}

/** The printed form of a value that has parts: its brackets and its entries. */
export interface Container {
  open: string;
  close: string;
  size: number;
  entries: Iterable<Entry>;
}

/** How to recognise, print and compare one kind of object. */
export interface Kind<Value extends object = object> {
  is(value: object): boolean;
  /** What messages call such a value. The default is its class name. */
  noun?: string;
  shape(value: Value, budget: Budget): string | Container;
  /** Yields the differences. A kind without `compare` is compared by identity. */
  compare?(actual: Value, expected: Value, walk: Walk): Findings;
  /** Draws the diff of two unequal values, for kinds where printing both would hide the difference. */
  contrast?(actual: Value, expected: Value, budget: Budget): DiffRow[];
}

/** Maps items to entries lazily, since the printer reads only the first few. */
export function* entriesFrom<Item>(
  items: Iterable<Item>,
  entryOf: (item: Item, index: number) => Entry,
): Iterable<Entry> {
  let index = 0;
  for (const each of items) yield entryOf(each, index++);
}
