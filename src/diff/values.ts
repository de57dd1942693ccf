import { types } from 'node:util';
import { fieldOf, reasonOf, textOf } from '../platform/errors.js';

export type Fields = Record<PropertyKey, unknown>;

/** Stands for a value that cannot be had, or for one that is better described than printed. */
export class Placeholder {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export const isComposite = (value: unknown): value is object => typeof value === 'object' && value !== null;

export function read(value: object, key: PropertyKey): unknown {
  try {
    return (value as Fields)[key];
  } catch (error) {
    return new Placeholder(`[getter threw: ${reasonOf(error)}]`);
  }
}

/** Reads a field that no assertion has read: its getter might change the value. */
export function peek(value: object, key: PropertyKey): unknown {
  for (let owner: unknown = value; isComposite(owner); owner = Object.getPrototypeOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key);
    if (descriptor) return 'value' in descriptor ? descriptor.value : new Placeholder('[Getter]');
  }
  return undefined;
}

/** The keys that Chai compares: the enumerable ones, inherited names and own symbols included. */
export function keysOf(value: object): PropertyKey[] {
  const keys: PropertyKey[] = [];
  for (const key in value) keys.push(key);
  for (const key of Object.getOwnPropertySymbols(value)) {
    if (Object.prototype.propertyIsEnumerable.call(value, key)) keys.push(key);
  }
  return keys;
}

/** The type as Chai sees it. Values of two tags are never deeply equal. */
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

/** By sound as far as spelling tells: an Error, a URIError, an HTTPError. */
export function withArticle(noun: string): string {
  const startsWithVowel = /^(?:[aeio]|u(?!ni|s[aeu]|r[il]|int))/i.test(noun) || /^[FHLMNRSX][A-Z]/.test(noun);
  return `${startsWithVowel ? 'an' : 'a'} ${noun}`;
}
