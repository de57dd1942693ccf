import { types } from 'node:util';
import { customTypeOf, customTypes, type CustomType } from '../diff/custom-types.js';
import { ERROR_RULE } from '../diff/difference.js';
import { isError } from '../diff/values.js';
import { isEqual } from '../diff/walk.js';
import { fieldOf } from '../platform/errors.js';
import { shared } from '../platform/shared.js';
import { newPen, type Pen } from './pen.js';
import { printed } from './verdict.js';

export interface TypeDefinition<Value = unknown> {
  name: string;
  /** The type that it extends, for `addMatch`. */
  base?: string;
  identify: (value: unknown) => unknown;
  equal?: (actual: Value, expected: Value, equal: (actual: unknown, expected: unknown) => boolean) => boolean;
  /** Returns the text of a value, or writes it to `output`. */
  inspect?: (value: Value, depth: number, output: Pen, inspect: (part: unknown) => string) => unknown;
}

export interface MatchDefinition<Actual = unknown, Expected = unknown> {
  leftType: string;
  rightType: string;
  /** Returns the two values to compare in their place. */
  handler: (actual: Actual, expected: Expected) => readonly [unknown, unknown];
}

const typeIs = (name: string) => (value: unknown) => typeof value === name;

/** By the names that Unexpected gave them, which chai-better-shallow-deep-equal's users have written. */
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
  object: (value) => typeof value === 'object' && value !== null,
  wrapperObject: (value) => typeof value === 'object' && value !== null,
  array: Array.isArray,
  'array-like': (value) =>
    Array.isArray(value) || types.isTypedArray(value) || types.isArgumentsObject(value),
  date: types.isDate,
  regexp: types.isRegExp,
  Error: isError,
  Map: types.isMap,
  Set: types.isSet,
  Promise: types.isPromise,
  Buffer: (value) => Buffer.isBuffer(value),
};

export const customMatches = shared('custom matches', (): MatchDefinition[] => []);

const typeNamed = (name: unknown): CustomType | undefined => customTypes.find((type) => type.name === name);

function checkTypeName(call: string, option: string, name: unknown): void {
  if (typeof name === 'string' && (Object.hasOwn(BUILT_IN, name) || typeNamed(name))) return;
  throw new TypeError(
    `${call}(): ${option} must be a built-in type or one from addType(), not ${printed(name)}`,
  );
}

function checkFunction(call: string, option: string, value: unknown): void {
  if (typeof value !== 'function')
    throw new TypeError(`${call}(): ${option} must be a function, not ${printed(value)}`);
}

/** Teaches `shallowDeepEqual` a type, and all diffs how to print it. */
export function addType<Value = unknown>(definition: TypeDefinition<Value>): void {
  const name = fieldOf(definition, 'name');
  if (typeof name !== 'string' || name === '' || Object.hasOwn(BUILT_IN, name) || name === definition.base) {
    throw new TypeError(`addType(): name must be a new name, not ${printed(name)}`);
  }
  const { base, identify, equal, inspect } = definition;
  if (base !== undefined) checkTypeName('addType', 'base', base);
  for (const [option, value] of Object.entries({ equal, inspect }))
    if (value !== undefined) checkFunction('addType', option, value);
  checkFunction('addType', 'identify', identify);
  const parent = typeNamed(base);
  // `--watch` and workers define it anew.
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

/** The two values as the newest match for their types converts them. */
export function convertedByMatch(actual: unknown, expected: unknown): readonly unknown[] | undefined {
  const match = customMatches.find(
    (each) => isOfType(actual, each.leftType) && isOfType(expected, each.rightType),
  );
  if (!match) return undefined;
  const pair: unknown = match.handler(actual, expected);
  if (Array.isArray(pair) && pair.length === 2) return pair as unknown[];
  throw new TypeError(`addMatch(): the handler must return [actual, expected], not ${printed(pair)}`);
}
