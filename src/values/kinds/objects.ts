import { isOneShot, itemsOf } from '../collections.js';
import { field, type Findings, type Walk } from '../difference.js';
import { classNameOf, keysOf, peek, read, tagOf } from '../reading.js';
import { entriesFrom, type Container, type Kind } from './kind.js';

export const objects: Kind = {
  is: () => true,
  shape(value) {
    const name = classNameOf(value) ?? (Object.getPrototypeOf(value) ? 'Object' : '[no prototype]');
    const label = name === 'Object' ? tagOf(value) : name;
    return fieldsShape(label === 'Object' ? '' : `${label} `, value, keysOf(value));
  },
  *compare(actual, expected, walk) {
    const keyCount = yield* compareFields(actual, expected, keysOf, walk);
    // If neither object has enumerable keys, Chai compares the items that they iterate over.
    if (keyCount > 0 || (!walk.rule.usesUpIterators && (isOneShot(actual) || isOneShot(expected)))) return;
    yield walk.instead(itemsOf(actual), itemsOf(expected));
  },
};

export function fieldsShape(prefix: string, value: object, keys: PropertyKey[]): Container {
  const entries = entriesFrom(keys, (key) => ({
    step: { kind: 'field', key, isInherited: !Object.hasOwn(value, key) },
    value: peek(value, key),
  }));
  return { open: `${prefix}{`, close: '}', size: keys.length, entries };
}

type Keys = (value: object) => PropertyKey[];

/** Compares the fields that `keys` lists for each side, and returns how many there are. */
export function* compareFields(actual: object, expected: object, keys: Keys, walk: Walk): Findings<number> {
  const [actualKeys, unseen] = [keys(actual), new Set(keys(expected))];
  for (const key of actualKeys) {
    const value = read(actual, key);
    yield unseen.delete(key)
      ? walk.into(field(key), value, read(expected, key))
      : walk.extra(field(key), value);
  }
  for (const key of unseen) yield walk.missing(field(key), read(expected, key));
  return actualKeys.length + unseen.size;
}
