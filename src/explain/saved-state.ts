import { types } from '../platform/builtins.js';

/** The contents of some objects at one time, each as a flat list. See `contentsOf`. */
export interface SavedState {
  contents: Map<object, unknown[]>;
  /** False if the limit left objects out. */
  isWhole: boolean;
}

/** Recorded in place of a hole in an array, or of a property that has a getter. */
export const UNREAD = Symbol.for('mocha-lucid.unread');

/**
 * Records what the values hold now, nearest objects first, so that a later change does not show in the report.
 * It runs in tests that may yet pass, so it calls no getter, no proxy and no array method that a test could watch.
 */
export function saveState(values: unknown[], limit: number): SavedState {
  const state: SavedState = { contents: new Map(), isWhole: true };
  const queue = new Set(values);
  let room = limit;
  for (const value of queue) {
    if (typeof value !== 'object' || value === null || types.isProxy(value)) continue;
    const contents = room > 0 ? contentsOf(value, room) : undefined;
    state.isWhole &&= contents !== undefined;
    if (!contents) continue;
    room -= contents.length + 1;
    state.contents.set(value, contents);
    for (const part of contents) if (typeof part === 'object') queue.add(part);
  }
  return state;
}

/** Lists an object's items, or its keys and values in turn. Returns undefined if there are more than `most`. */
export function contentsOf(value: object, most: number): unknown[] | undefined {
  const contents: unknown[] = [];
  // Each test of a type is a call into Node, so a plain object skips them.
  const isPlain = Object.getPrototypeOf(value) === Object.prototype;
  if (!isPlain && (Array.isArray(value) || types.isTypedArray(value))) {
    if (value.length > most) return undefined;
    for (let index = 0; index < value.length; index++) contents[index] = dataAt(value, index);
  } else if (!isPlain && (types.isMap(value) || types.isSet(value))) {
    const prototype = types.isMap(value) ? Map.prototype : Set.prototype;
    if (Reflect.get(prototype, 'size', value) > most) return undefined;
    for (const entry of prototype.entries.call(value))
      for (const part of entry) contents[contents.length] = part;
  } else if (!isPlain && types.isDate(value)) return [Date.prototype.getTime.call(value)];
  else {
    const keys = Object.keys(value);
    if (keys.length > most) return undefined;
    for (const key of keys) {
      contents[contents.length] = key;
      contents[contents.length] = dataAt(value, key);
    }
  }
  return contents;
}

function dataAt(holder: object, key: PropertyKey): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(holder, key);
  return descriptor && 'value' in descriptor ? descriptor.value : UNREAD;
}
