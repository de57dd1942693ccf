import type * as node from '../builtins.js';
import { fieldOf, isObject, textOf } from '../safe-reads.js';

export { types } from './value-types.js';

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** Names a value in a message about a wrong argument. Failures are printed by our own printer. */
function brief(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  if (!isObject(value)) return String(value) + (typeof value === 'bigint' ? 'n' : '');
  if (typeof value === 'function') return `[Function: ${value.name}]`;
  return `[${textOf(fieldOf(value, 'constructor'), 'name') ?? 'Object'}]`;
}

export const inspect = brief as typeof node.inspect;

const INSPECT_DEPTH = 6;

export function callInspect(value: object): unknown {
  const options = { depth: INSPECT_DEPTH, colors: false, stylize: (text: string) => text };
  return Reflect.apply(Reflect.get(value, INSPECT) as Function, value, [INSPECT_DEPTH, options, inspect]);
}

export const areSameBytes = (one: Uint8Array, other: Uint8Array): boolean =>
  one.length === other.length && one.every((byte, index) => byte === other[index]);

/** Bundlers may bring a Buffer, which marks its instances. */
export const isBuffer = (value: unknown): boolean => fieldOf(value, '_isBuffer') === true;

export const toBase64 = (bytes: Uint8Array): string =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));

/** As a Buffer does, the bytes give their text as UTF-8. */
export function fromBase64(text: string): Buffer {
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  return Object.assign(bytes, { toString: () => new TextDecoder().decode(bytes) }) as Buffer;
}
