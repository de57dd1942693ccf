import type { types as nodeTypes } from 'node:util';
import { unlessThrown } from '../safe-reads.js';

type Test = (value: unknown) => boolean;

const tagOf = (value: unknown): string =>
  unlessThrown(() => Object.prototype.toString.call(value).slice(8, -1)) ?? 'Object';

const tagged =
  (...tags: string[]): Test =>
  (value) =>
    Object(value) === value && tags.includes(tagOf(value));

/** A built-in method or getter throws for any other kind of object. Throwing is slow, so likely values alone are tried. */
function branded({ name, prototype }: { name: string; prototype: object }, key: string): Test {
  const { get, value: method } = Object.getOwnPropertyDescriptor(prototype, key) as Record<string, Function>;
  return (value) => {
    if (typeof value !== 'object' || value === null) return false;
    try {
      if (tagOf(value) !== name && !Object.prototype.isPrototypeOf.call(prototype, value)) return false;
      Reflect.apply((get ?? method) as Function, value, []);
      return true;
    } catch {
      return false;
    }
  };
}

const isDataView = branded(DataView, 'buffer');
const isTypedArray: Test = (value) => ArrayBuffer.isView(value) && !isDataView(value);
const isArrayBuffer = branded(ArrayBuffer, 'byteLength');
const isSharedArrayBuffer = tagged('SharedArrayBuffer');
const BOXES = [Boolean, Number, String, Symbol, BigInt].map((box) => branded(box, 'valueOf'));

const TESTS = {
  isAnyArrayBuffer: (value) => isArrayBuffer(value) || isSharedArrayBuffer(value),
  isArgumentsObject: tagged('Arguments'),
  isAsyncFunction: tagged('AsyncFunction', 'AsyncGeneratorFunction'),
  isBoxedPrimitive: (value) => BOXES.some((isBox) => isBox(value)),
  isDataView,
  isDate: branded(Date, 'getTime'),
  isMap: branded(Map, 'size'),
  isModuleNamespaceObject: tagged('Module'),
  isNativeError: tagged('Error', 'DOMException'),
  isPromise: tagged('Promise'),
  isProxy: () => false,
  isRegExp: branded(RegExp, 'source'),
  isSet: branded(Set, 'size'),
  isTypedArray,
  isUint8Array: (value) => isTypedArray(value) && tagOf(value) === 'Uint8Array',
  isWeakMap: branded(WeakMap, 'has'),
  isWeakSet: branded(WeakSet, 'has'),
} satisfies Record<string, Test>;

/** The part of Node's `util.types` that we use, from what a page can see. It cannot tell a Proxy from its target. */
export const types = TESTS as unknown as Pick<typeof nodeTypes, keyof typeof TESTS>;
