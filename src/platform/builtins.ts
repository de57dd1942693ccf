import { inspect, types as allTypes } from 'node:util';
import type * as page from './browser/value-types.js';

export { inspect };

/** Only the tests that a page has too. */
export const types: typeof page.types = allTypes;

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** The levels that a custom inspection is asked to print. Node's default of 2 would hide most nested data. */
const INSPECT_DEPTH = 6;

/** Calls a value's custom inspection as Node does, without colour. It returns text, or a value to print instead. */
export function callInspect(value: object): unknown {
  const options = {
    ...inspect.defaultOptions,
    depth: INSPECT_DEPTH,
    colors: false,
    stylize: (text: string) => text,
  };
  return Reflect.apply(Reflect.get(value, INSPECT) as Function, value, [INSPECT_DEPTH, options, inspect]);
}

export const areSameBytes = (one: Uint8Array, other: Uint8Array): boolean => Buffer.compare(one, other) === 0;

export const isBuffer = (value: unknown): boolean => Buffer.isBuffer(value);

export const toBase64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

export const fromBase64 = (text: string): Buffer => Buffer.from(text, 'base64');
