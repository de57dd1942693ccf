import { types } from '../platform/builtins.js';
import { fieldOf, reasonOf, textOf } from '../platform/safe-reads.js';

export type Fields = Record<PropertyKey, unknown>;

/** Text to print in place of a value that cannot or should not be read, such as a getter's. */
export class Placeholder {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export const isComposite = (value: unknown): value is object => typeof value === 'object' && value !== null;

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || types.isTypedArray(value) || types.isArgumentsObject(value);

export function read(value: object, key: PropertyKey): unknown {
  try {
    return (value as Fields)[key];
  } catch (error) {
    return new Placeholder(`[getter threw: ${reasonOf(error)}]`);
  }
}

/** Reads a property without calling its getter, which might have side effects. */
export function peek(value: object, key: PropertyKey): unknown {
  for (let owner: unknown = value; isComposite(owner); owner = Object.getPrototypeOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key);
    if (descriptor) return 'value' in descriptor ? descriptor.value : new Placeholder('[Getter]');
  }
  return undefined;
}

export const hasMethod = (value: object, key: PropertyKey): boolean => typeof peek(value, key) === 'function';

/** The keys that Chai compares: the enumerable ones, inherited names and own symbols included. */
export function keysOf(value: object): PropertyKey[] {
  const keys: PropertyKey[] = [];
  for (const key in value) keys.push(key);
  for (const key of Object.getOwnPropertySymbols(value)) {
    if (Object.prototype.propertyIsEnumerable.call(value, key)) keys.push(key);
  }
  return keys;
}

/** Returns a value's `toString` tag, which Chai uses as its type. Values with different tags are never equal. */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export function isError(value: unknown): value is Error {
  try {
    return types.isNativeError(value) || value instanceof Error;
  } catch {
    return false;
  }
}

export function classNameOf(value: object): string | undefined {
  return textOf(fieldOf(Object.getPrototypeOf(value), 'constructor'), 'name') || undefined;
}

/** Puts "a" or "an" before a noun, guessing its sound from the spelling: an Error, a URIError, an HTTPError. */
export function withArticle(noun: string): string {
  const startsWithVowel = /^(?:[aeio]|u(?!ni|s[aeu]|r[il]|int))/i.test(noun) || /^[FHLMNRSX][A-Z]/.test(noun);
  return `${startsWithVowel ? 'an' : 'a'} ${noun}`;
}
