import { types } from '../platform/builtins.js';
import { fieldOf } from '../platform/safe-reads.js';
import { hasMethod, isComposite, tagOf } from './reading.js';

type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

/** The most items to read from an iterable, which may be endless. */
const MAX_ITEMS = 100_000;

const iteratorOf = (value: object): unknown => (value as Iterable<unknown>)[Symbol.iterator]();

export function itemsOf(value: object): unknown[] {
  const items: unknown[] = [];
  if (typeof fieldOf(value, Symbol.iterator) !== 'function') return items;
  for (const each of value as Iterable<unknown>) if (items.push(each) === MAX_ITEMS) break;
  return items;
}

/** Whether a value is an iterator, or hands out the same iterator each time. Reading its items would use them up. */
export const isOneShot = (value: object): boolean =>
  hasMethod(value, Symbol.iterator) && (hasMethod(value, 'next') || iteratorOf(value) === iteratorOf(value));

/** Whether a value's items can be read again. A generator method alone proves nothing: it may drain a queue. */
export function isCollection(value: object): boolean {
  if (!hasMethod(value, Symbol.iterator) || isOneShot(value)) return false;
  const hasLookUp = ['forEach', 'has', 'at'].some((name) => hasMethod(value, name));
  return hasLookUp || /^(?:Array|Map|Set) Iterator$/.test(tagOf(iteratorOf(value)));
}

/** Copies a collection into the built-in one that it imitates. Returns undefined if it has too many items. */
export function copyOf(value: object): Collection | undefined {
  const items = itemsOf(value);
  if (items.length === MAX_ITEMS) return undefined;
  const isKeyed = tagOf(value) === 'Map' || fieldOf(value, Symbol.iterator) === fieldOf(value, 'entries');
  const isSet = tagOf(value) === 'Set' || (hasMethod(value, 'has') && hasMethod(value, 'add'));
  const hasPairs = isKeyed && items.every((each) => Array.isArray(each) && each.length === 2);
  const copy = hasPairs ? new Map(items as [unknown, unknown][]) : isSet ? new Set(items) : undefined;
  // Some collections repeat a key, which only a list can show.
  return copy?.size === items.length ? copy : items;
}

/** Chai treats anything tagged Map or Set as one, even a Proxy. Copies such a value into a real Map or Set. */
export function asChaiSees(value: unknown): unknown {
  if (!isComposite(value) || types.isMap(value) || types.isSet(value)) return value;
  try {
    return (/^(?:Map|Set)$/.test(tagOf(value)) && isCollection(value) && copyOf(value)) || value;
  } catch {
    return value;
  }
}
