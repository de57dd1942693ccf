import { isBuffer, types } from '../platform/builtins.js';
import { groupBy } from '../platform/group-by.js';
import { isComposite, isError, tagOf } from '../values/reading.js';
import { contentsOf, UNREAD, type SavedState } from './saved-state.js';

/** Gives a value as it was when the assertion failed. */
export type Earlier = (value: unknown) => unknown;

/** Rebuilds the objects that changed since `state` was saved, and those that hold them. No other is copied. */
export function earlierValues(state: SavedState | undefined): Earlier {
  const saved = state?.contents ?? new Map<object, unknown[]>();
  const copies = new Map<unknown, object>();
  const earlier: Earlier = (value) => (isComposite(value) && copies.get(value)) || value;
  const stale = new Set<object>();
  saved.forEach((before, value) => hasChanged(value, before) && stale.add(value));
  if (stale.size === 0) return earlier;

  const links = [...saved].flatMap(([holder, parts]) =>
    parts.filter(isComposite).map((part) => ({ holder, part })),
  );
  const linksTo = groupBy(links, ({ part }) => part);
  for (const value of stale) {
    const copy = emptyLike(value, saved.get(value) ?? []);
    if (!copy) continue;
    copies.set(value, Object.setPrototypeOf(copy, Object.getPrototypeOf(value) as object | null) as object);
    for (const { holder } of linksTo.get(value) ?? []) stale.add(holder);
  }
  for (const [value, before] of saved) {
    const copy = copies.get(value);
    if (copy) fill(copy, before.map(earlier), value);
  }
  return earlier;
}

function hasChanged(value: object, before: unknown[]): boolean {
  const now = contentsOf(value, before.length);
  return now?.length !== before.length || now.some((part, index) => !Object.is(part, before[index]));
}

/** Makes an empty object of the same built-in kind. Returns undefined for a kind that we cannot rebuild, like URL. */
function emptyLike(value: object, contents: unknown[]): object | undefined {
  if (Array.isArray(value)) return Object.assign([], { length: contents.length });
  if (types.isTypedArray(value))
    return Reflect.construct(isBuffer(value) ? Uint8Array : value.constructor, [contents.length]) as object;
  if (types.isMap(value)) return new Map();
  if (types.isSet(value)) return new Set();
  if (types.isDate(value)) return new Date(contents[0] as number);
  if (isError(value)) return Object.defineProperty(new Error(), 'stack', { value: value.stack });
  return tagOf(value) === 'Object' ? {} : undefined;
}

function fill(copy: object, contents: unknown[], original: object): void {
  if (Array.isArray(copy) || types.isTypedArray(copy)) {
    for (const [index, item] of contents.entries()) if (item !== UNREAD) Reflect.set(copy, index, item);
    return;
  }
  const live = Object.getOwnPropertyDescriptors(original) as Record<PropertyKey, PropertyDescriptor>;
  for (let index = 0; index + 1 < contents.length; index += 2) {
    const [key, value] = [contents[index] as string, contents[index + 1]];
    if (types.isMap(copy)) Map.prototype.set.call(copy, key, value);
    else if (types.isSet(copy)) Set.prototype.add.call(copy, value);
    else Reflect.defineProperty(copy, key, (value === UNREAD && live[key]) || { value, enumerable: true });
  }
  // Symbols and hidden properties were not saved, so the copy takes them as they are now.
  for (const key of Reflect.ownKeys(live)) {
    if (typeof key === 'symbol' || !live[key]?.enumerable)
      Reflect.defineProperty(copy, key, { ...live[key] });
  }
}
