import { types } from '../platform/builtins.js';
import { asChaiSees } from './collections.js';
import { isComposite, keysOf, read, tagOf } from './reading.js';

/** The most levels of a value to hash. The bound also ends cycles. */
const DEPTH = 8;
/** The most characters to hash at each end of a string, and items at the start of a typed array, to stay fast. */
const MAX_END = 200;

/** The field to hash for each built-in that has no enumerable fields. */
const HASHED_FIELDS: Record<string, string> = { Error: 'message', RegExp: 'source', URL: 'href' };

const mix = (hash: number, next: number): number => (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + next) | 0;

function hashText(text: string): number {
  let hash = text.length;
  for (let index = 0; index < text.length; index++) {
    if (index === MAX_END) index = Math.max(index, text.length - MAX_END);
    hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  }
  return hash;
}

/** Returns a hash function. Values that are deeply equal hash the same, and unequal values usually do not. */
export function fingerprinter(): (value: unknown) => number {
  const known: Map<object, number>[] = [];

  function hash(value: unknown, depth: number): number {
    if (typeof value === 'string') return hashText(value);
    if (typeof value === 'number' && value === (value | 0)) return mix(1, value);
    if (!isComposite(value)) return typeof value === 'function' ? 2 : mix(3, hashText(String(value)));
    if (depth === 0) return hashComposite(value, 1);
    if (depth === DEPTH) return 4;
    const memo = (known[depth] ??= new Map());
    if (!memo.has(value)) memo.set(value, hashComposite(value, depth + 1));
    return memo.get(value) ?? 0;
  }

  /** Adds up the hashes of the entries, so that their order makes no difference. */
  function hashEntries(entries: Iterable<[unknown, unknown]>, depth: number): number {
    let sum = 0;
    for (const [key, value] of entries) sum = (sum + mix(mix(hash(key, depth), hash(value, depth)), 0)) | 0;
    return sum;
  }

  function hashComposite(value: object, depth: number): number {
    if (Array.isArray(value) || types.isTypedArray(value)) {
      const length = Array.isArray(value) ? value.length : Math.min(value.length, MAX_END);
      let sum = value.length;
      for (let index = 0; index < length; index++) sum = mix(sum, hash(read(value, index), depth));
      return sum;
    }
    const tag = tagOf(value);
    if (tag === 'Object')
      return hashEntries(
        keysOf(value).map((key) => [key, read(value, key)]),
        depth,
      );
    const keyed = asChaiSees(value);
    if (types.isMap(keyed) || types.isSet(keyed)) return hashEntries(keyed.entries(), depth);
    if (types.isDate(value)) return hash(value.getTime(), depth);
    return hash(read(value, HASHED_FIELDS[tag] ?? Symbol.toStringTag), depth);
  }

  return (value) => {
    try {
      return hash(value, 0);
    } catch {
      return 0;
    }
  };
}
