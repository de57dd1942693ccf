import { types } from '../platform/builtins.js';
import { isComposite, isError } from '../values/reading.js';
import { saveState } from './saved-state.js';

/** The most values to inspect. We assume that anything larger may hide state. */
const MAX_VALUES = 100_000;

/** The built-in classes whose whole state a comparison reads. */
const OPEN_BUILTINS =
  /^function (?:Object|\w*Array|ArrayBuffer|DataView|Map|Set|Date|RegExp|\w*Error|Number|String|Boolean)\(/;

/** Matches code that uses a `#private` field, or passes `this` to a function, as a compiled private field does. */
const PRIVATE_ACCESS = /[\s.{;]#[a-z_$]|\(this[,)]/i;

/** Whether a comparison sees all of these values' state. Only then does finding no difference prove them alike. */
export function areInPlainSight(...values: unknown[]): boolean {
  const { contents, isWhole } = saveState(values, MAX_VALUES);
  const objects = [...contents.keys()];
  const prototypes = new Set(objects.filter((each) => !types.isTypedArray(each)).map(prototypeOf));
  const hasProxy = [values, ...contents.values()].some((parts) => parts.some(types.isProxy));
  return isWhole && !hasProxy && objects.every(hasOnlyOpenFields) && [...prototypes].every(isOpenClass);
}

const prototypeOf = (value: object): unknown => Object.getPrototypeOf(value);

function hasOnlyOpenFields(value: object): boolean {
  const hasBuiltinFields =
    Array.isArray(value) || ArrayBuffer.isView(value) || isError(value) || types.isRegExp(value);
  return hasBuiltinFields || Reflect.ownKeys(value).length === Object.keys(value).length;
}

function isOpenClass(prototype: unknown): boolean {
  if (!isComposite(prototype)) return true;
  const members = Object.getOwnPropertyDescriptors(prototype);
  const source = sourceOf(Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value);
  if (source.includes('[native code]')) return OPEN_BUILTINS.test(source);
  const hides = Object.values(members).some(
    (member) => 'get' in member || PRIVATE_ACCESS.test(sourceOf(member.value)),
  );
  return !hides && isOpenClass(prototypeOf(prototype));
}

const sourceOf = (value: unknown): string =>
  typeof value === 'function' ? Function.prototype.toString.call(value) : '';
