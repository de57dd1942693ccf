import { types } from 'node:util';
import { isComposite, keysOf, read, tagOf } from './values.js';

const DEPTH = 4;
/** A wider object is known by its number of keys, and a longer array or text by its ends. */
const MAX_WIDTH = 40;

const mix = (hash: number, next: number): number => (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + next) | 0;

function hashText(text: string): number {
  let hash = text.length;
  for (let index = 0; index < text.length; index++) {
    if (index === 2 * MAX_WIDTH) index = Math.max(index, text.length - 2 * MAX_WIDTH);
    hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  }
  return hash;
}

/** Returns a hash function under which equal values agree, whatever the rule. Unequal ones mostly differ. */
export function fingerprinter(): (value: unknown) => number {
  const known = Array.from({ length: DEPTH }, () => new Map<object, number>());

  function hash(value: unknown, depth: number): number {
    if (typeof value === 'string') return hashText(value);
    if (typeof value === 'number' && value === (value | 0)) return mix(1, value);
    if (!isComposite(value)) return typeof value === 'function' ? 2 : mix(3, hashText(String(value)));
    if (depth === 0) return hashComposite(value, 1);
    const memo = known[depth];
    if (!memo) return 4;
    if (!memo.has(value)) memo.set(value, hashComposite(value, depth + 1));
    return memo.get(value) ?? 0;
  }

  function hashComposite(value: object, depth: number): number {
    if (Array.isArray(value)) {
      let sum = value.length;
      for (let index = 0; index < Math.min(value.length, MAX_WIDTH); index++) {
        sum = mix(sum, hash(read(value, index), depth));
      }
      return sum;
    }
    const tag = tagOf(value);
    if (tag === 'Error') return hash(read(value, 'message'), depth);
    if (tag !== 'Object') return types.isDate(value) ? hash(value.getTime(), depth) : hashText(tag);
    const keys = keysOf(value);
    let sum = keys.length;
    if (keys.length > MAX_WIDTH) return sum;
    // A sum, since the order of keys makes no difference.
    for (const key of keys) sum = (sum + mix(mix(hash(key, depth), hash(read(value, key), depth)), 0)) | 0;
    return sum;
  }

  return (value) => {
    try {
      return hash(value, 0);
    } catch {
      return 0;
    }
  };
}
