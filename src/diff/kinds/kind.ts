import type { DiffRow } from '../../report/explanation.js';
import type { Budget } from '../budget.js';
import type { Findings, Step, Walk } from '../difference.js';

export interface Entry {
  step: Step;
  value: unknown;
}

/** A value that has parts, as it is printed. */
export interface Container {
  open: string;
  close: string;
  size: number;
  entries: Iterable<Entry>;
}

/** All that we know about one kind of object. */
export interface Kind<Value extends object = object> {
  is(value: object): boolean;
  /** What a sentence calls it, where its class name does not do. */
  noun?: string;
  shape(value: Value, budget: Budget): string | Container;
  /** Absent where only identity counts. */
  compare?(actual: Value, expected: Value, walk: Walk): Findings;
  /** Shows two that were found to differ as wholes, where printing both would not tell. */
  contrast?(actual: Value, expected: Value, budget: Budget): DiffRow[];
}

/** Lazily, since a printer reads only the first few. */
export function* entriesFrom<Item>(
  items: Iterable<Item>,
  entryOf: (item: Item, index: number) => Entry,
): Iterable<Entry> {
  let index = 0;
  for (const each of items) yield entryOf(each, index++);
}
