import type { types as nodeTypes } from 'node:util';

type Test = (value: unknown) => boolean;

function tagOf(value: unknown): string {
  try {
    return Object.prototype.toString.call(value).slice(8, -1);
  } catch {
    return 'Object';
  }
}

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
const BOXES = [Boolean, Number, String, Symbol, BigInt].map((box) => ({
  name: `is${box.name}Object`,
  is: branded(box, 'valueOf'),
}));
const ARRAYS = 'Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64 BigInt64 BigUint64';

/** Node's `util.types`, from what the language lets a page see. It cannot tell a Proxy from its target. */
export const types = {
  ...Object.fromEntries(BOXES.map(({ name, is }) => [name, is])),
  ...Object.fromEntries(
    ARRAYS.split(' ').map((kind) => [
      `is${kind}Array`,
      (value: unknown) => isTypedArray(value) && tagOf(value) === `${kind}Array`,
    ]),
  ),
  isAnyArrayBuffer: (value: unknown) => isArrayBuffer(value) || isSharedArrayBuffer(value),
  isArgumentsObject: tagged('Arguments'),
  isArrayBuffer,
  isArrayBufferView: (value: unknown) => ArrayBuffer.isView(value),
  isAsyncFunction: tagged('AsyncFunction', 'AsyncGeneratorFunction'),
  isBoxedPrimitive: (value: unknown) => BOXES.some(({ is }) => is(value)),
  isCryptoKey: tagged('CryptoKey'),
  isDataView,
  isDate: branded(Date, 'getTime'),
  isExternal: () => false,
  isGeneratorFunction: tagged('GeneratorFunction', 'AsyncGeneratorFunction'),
  isGeneratorObject: tagged('Generator', 'AsyncGenerator'),
  isKeyObject: () => false,
  isMap: branded(Map, 'size'),
  isMapIterator: tagged('Map Iterator'),
  isModuleNamespaceObject: tagged('Module'),
  isNativeError: tagged('Error', 'DOMException'),
  isPromise: tagged('Promise'),
  isProxy: () => false,
  isRegExp: branded(RegExp, 'source'),
  isSet: branded(Set, 'size'),
  isSetIterator: tagged('Set Iterator'),
  isSharedArrayBuffer,
  isTypedArray,
  isWeakMap: branded(WeakMap, 'has'),
  isWeakSet: branded(WeakSet, 'has'),
} as unknown as typeof nodeTypes;
