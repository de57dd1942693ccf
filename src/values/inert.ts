import { types } from '../platform/builtins.js';
import { host } from '../platform/host.js';
import { fieldOf } from '../platform/safe-reads.js';
import { nodes } from './kinds/leaves.js';
import { isComposite, isError, keysOf, peek, Placeholder } from './reading.js';

/** Node's classes whose state only their own methods can read. */
const NODE_CLASSES = /^(?:Buffer|URL|URLSearchParams|Headers|DOMException)$/;
/** The fields of an error that are printed or compared, though they are not enumerable. */
const ERROR_FIELDS = ['name', 'message', 'cause', 'errors'];
/** The most objects in a deep copy. An argument of a spy may lead to a whole server. */
const MAX_OBJECTS = 5000;

/** Whether reading a value's fields or its class could run a trap of a Proxy. */
export const hasTraps = (value: unknown): boolean =>
  types.isProxy(value) || (isComposite(value) && hasTraps(Object.getPrototypeOf(value)));

function constructorOf(value: object): { type: unknown; name: string } {
  const type = peek(Reflect.getPrototypeOf(value) ?? {}, 'constructor');
  const name: unknown = typeof type === 'function' && Object.getOwnPropertyDescriptor(type, 'name')?.value;
  return { type, name: typeof name === 'string' && name ? name : 'Object' };
}

/** Whether a value is a built-in or a DOM node that we cannot copy, and whose printing runs no user code. */
function isOfPlatform(value: object): boolean {
  const [{ type, name }, tag] = [constructorOf(value), peek(value, Symbol.toStringTag)];
  if (NODE_CLASSES.test(name) || ArrayBuffer.isView(value)) return type === fieldOf(globalThis, name);
  const opaqueTags = /^(?:Promise|Weak\w+|.*Generator|.* Iterator|Temporal\..*|\w*ArrayBuffer|Symbol)$/;
  return value instanceof Placeholder || (typeof tag === 'string' && opaqueTags.test(tag)) || nodes.is(value);
}

function emptyLike(value: object): object {
  if (Array.isArray(value)) return [];
  if (types.isMap(value)) return new Map();
  if (types.isSet(value)) return new Set();
  if (types.isDate(value)) return new host.Date(host.Date.prototype.getTime.call(value));
  if (types.isRegExp(value) || types.isBoxedPrimitive(value) || ArrayBuffer.isView(value))
    return structuredClone(value);
  return isError(value) ? new Error() : {};
}

/** Makes an empty built-in of a value's kind. It has the name of the value's class, and none of its methods. */
function shellOf(value: object): object {
  const [shell, { name }] = [emptyLike(value), constructorOf(value)];
  if (name === constructorOf(shell).name || ArrayBuffer.isView(shell)) return shell;
  const prototype: unknown = Object.create(Reflect.getPrototypeOf(shell), {
    constructor: { value: { name } },
  });
  return Object.setPrototypeOf(shell, prototype as object) as object;
}

/** Whether a key may name a method that printing would call. A copy has a placeholder for such a method. */
const isHook = (key: PropertyKey): boolean =>
  typeof key === 'symbol' || key === 'toJSON' || key === 'toString';
const HOOK = new Placeholder('[Function]');

function fill(copy: object, value: object, copyPart: (part: unknown) => unknown): object {
  if (types.isMap(copy))
    Map.prototype.forEach.call(value, (part, key) => copy.set(copyPart(key), copyPart(part)));
  else if (types.isSet(copy)) Set.prototype.forEach.call(value, (part) => copy.add(copyPart(part)));
  else if (Array.isArray(copy))
    for (const index of Array.prototype.keys.call(value)) copy.push(copyPart(peek(value, index)));
  else if (isError(copy) || Object.prototype.toString.call(copy) === '[object Object]') {
    const keys = new Set(keysOf(value));
    const inherited = Object.create(Reflect.getPrototypeOf(copy)) as object;
    for (const key of new Set([...keys, ...(isError(copy) ? ERROR_FIELDS : [])])) {
      const part = peek(value, key);
      const inert = typeof part === 'function' && isHook(key) ? HOOK : copyPart(part);
      const isInherited = keys.has(key) && !Object.hasOwn(value, key);
      if (isInherited) Reflect.setPrototypeOf(copy, inherited);
      Object.defineProperty(isInherited ? inherited : copy, key, {
        value: inert,
        enumerable: keys.has(key),
        configurable: true,
      });
    }
  }
  return copy;
}

/**
 * Returns an object that prints like `value`, but runs none of its code: no getter, iterator, `toJSON`, `toString` or
 * custom inspection. Its parts are the originals. `value` must have no traps.
 */
export function inertView(value: object): object {
  // These may be huge, and the printer reads them safely as they are.
  const isPlain = [Map.prototype, Set.prototype].some((each) => each === Reflect.getPrototypeOf(value));
  const isArrayLike = Array.isArray(value) || types.isArgumentsObject(value);
  if (isArrayLike || (isPlain && Reflect.ownKeys(value).length === 0) || isOfPlatform(value)) return value;
  return fill(shellOf(value), value, (part) => part);
}

/**
 * Copies a value to any depth, so that it can be diffed without running its code. Parts for which `isKept` holds are
 * not copied. Throws if the copy would not be faithful: for a getter, a Proxy, or too many objects.
 */
export function inertCopy(root: unknown, isKept: (part: object) => boolean): unknown {
  const copies = new Map<object, object>();
  const copyOf = (value: unknown): unknown => {
    if (hasTraps(value) || value instanceof Placeholder || copies.size > MAX_OBJECTS)
      throw new RangeError('the value cannot be copied');
    if (!isComposite(value) || isOfPlatform(value) || isKept(value)) return value;
    const known = copies.get(value);
    if (known) return known;
    const shell = shellOf(value);
    copies.set(value, shell);
    return fill(shell, value, copyOf);
  };
  return copyOf(root);
}
