import { printed } from '../../adapters/chai/verdict.js';
import { isBuffer, types } from '../../platform/builtins.js';
import { processState } from '../../platform/process-state.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { customTypeOf, customTypes, type CustomType } from '../../values/custom-types.js';
import { ERROR_RULE } from '../../values/difference.js';
import { isComposite, isError, isList } from '../../values/reading.js';
import { isEqual } from '../../values/walk.js';
import { newPen, type Pen } from './pen.js';

declare module '../../platform/process-state.js' {
  interface ProcessState {
    customMatches?: MatchDefinition[];
  }
}

export interface TypeDefinition<Value = unknown> {
  name: string;
  /** The name of the type that this type extends. It inherits that type's `equal`, `inspect` and matches. */
  base?: string;
  identify: (value: unknown) => unknown;
  equal?: (actual: Value, expected: Value, equal: (actual: unknown, expected: unknown) => boolean) => boolean;
  /** Returns the text of a value, or writes it to `output`. */
  inspect?: (value: Value, depth: number, output: Pen, inspect: (part: unknown) => string) => unknown;
}

export interface MatchDefinition<Actual = unknown, Expected = unknown> {
  leftType: string;
  rightType: string;
  /** Converts the two values, and returns the pair to compare instead. */
  handler: (actual: Actual, expected: Expected) => readonly [unknown, unknown];
}

const typeIs = (name: string) => (value: unknown) => typeof value === name;

/** The built-in types. They keep Unexpected's names, which users of chai-better-shallow-deep-equal already write. */
const BUILT_IN: Record<string, (value: unknown) => boolean> = {
  any: () => true,
  undefined: typeIs('undefined'),
  null: (value) => value === null,
  boolean: typeIs('boolean'),
  number: typeIs('number'),
  NaN: Number.isNaN,
  BigInt: typeIs('bigint'),
  string: typeIs('string'),
  Symbol: typeIs('symbol'),
  function: typeIs('function'),
  object: isComposite,
  wrapperObject: isComposite,
  array: Array.isArray,
  'array-like': isList,
  date: types.isDate,
  regexp: types.isRegExp,
  Error: isError,
  Map: types.isMap,
  Set: types.isSet,
  Promise: types.isPromise,
  Buffer: isBuffer,
};

export const customMatches = (processState.customMatches ??= []);

const typeNamed = (name: unknown): CustomType | undefined => customTypes.find((type) => type.name === name);

function refuse(call: string, option: string, wanted: string, value: unknown): never {
  throw new TypeError(`${call}(): ${option} must be ${wanted}, not ${printed(value)}`);
}

function checkTypeName(call: string, option: string, name: unknown): void {
  if (typeof name === 'string' && (Object.hasOwn(BUILT_IN, name) || typeNamed(name))) return;
  refuse(call, option, 'a built-in type or one from addType()', name);
}

function checkFunction(call: string, option: string, value: unknown): void {
  if (typeof value !== 'function') refuse(call, option, 'a function', value);
}

/** Registers a type, which tells `shallowDeepEqual` how to compare its values and all diffs how to print them. */
export function addType<Value = unknown>(definition: TypeDefinition<Value>): void {
  const name = fieldOf(definition, 'name');
  if (typeof name !== 'string' || name === '' || Object.hasOwn(BUILT_IN, name) || name === definition.base)
    refuse('addType', 'name', 'a new name', name);
  const { base, identify, equal, inspect } = definition;
  if (base !== undefined) checkTypeName('addType', 'base', base);
  for (const [option, value] of Object.entries({ equal, inspect }))
    if (value !== undefined) checkFunction('addType', option, value);
  checkFunction('addType', 'identify', identify);
  const parent = typeNamed(base);
  // Replace a type of the same name. Under `--watch` and in workers, the defining file may be loaded again.
  const old = customTypes.findIndex((type) => type.name === name);
  if (old >= 0) customTypes.splice(old, 1);
  customTypes.unshift({
    name,
    bases: [...(base ? [base] : []), ...(parent?.bases ?? [])],
    identify: (value) => Boolean(identify.call(definition, value)),
    equal: equal ? (a, b) => equal.call(definition, a as Value, b as Value, deeplyEqual) : parent?.equal,
    print: inspect
      ? (value, printPart) => {
          const pen = newPen(printPart);
          const returned = inspect.call(definition, value as Value, Infinity, pen, printPart);
          return typeof returned === 'string' ? returned : pen.toString();
        }
      : parent?.print,
  });
}

const deeplyEqual = (actual: unknown, expected: unknown): boolean => isEqual(actual, expected, ERROR_RULE);

/** Lets `shallowDeepEqual` compare values of two different types. */
export function addMatch<Actual = unknown, Expected = unknown>(
  definition: MatchDefinition<Actual, Expected>,
): void {
  for (const option of ['leftType', 'rightType'])
    checkTypeName('addMatch', option, fieldOf(definition, option));
  checkFunction('addMatch', 'handler', definition.handler);
  customMatches.unshift(definition as MatchDefinition);
}

function isOfType(value: unknown, name: string): boolean {
  const type = customTypeOf(value);
  return type?.name === name || type?.bases.includes(name) === true || BUILT_IN[name]?.(value) === true;
}

/** Converts two values with the newest `addMatch` handler for their types. Returns undefined if there is none. */
export function convertedByMatch(actual: unknown, expected: unknown): readonly unknown[] | undefined {
  const match = customMatches.find(
    (each) => isOfType(actual, each.leftType) && isOfType(expected, each.rightType),
  );
  if (!match) return undefined;
  const pair: unknown = match.handler(actual, expected);
  if (Array.isArray(pair) && pair.length === 2) return pair as unknown[];
  throw new TypeError(`addMatch(): the handler must return [actual, expected], not ${printed(pair)}`);
}
