import { isComposite, read, type Fields } from './reading.js';

/** The most values and levels to check. They cover a typical record, and stay low as the walk retries at each level. */
const MAX_STEPS = 100;
const MAX_DEPTH = 6;

let stepsLeft = 0;

/** A fast test that lets the walk skip small plain data. True means equal under every rule; false proves nothing. */
export function surelyEqual(actual: unknown, expected: unknown): boolean {
  if (Object.is(actual, expected)) return true;
  stepsLeft = MAX_STEPS;
  try {
    return alike(actual, expected, 0);
  } catch {
    return false;
  }
}

function alike(actual: unknown, expected: unknown, depth: number): boolean {
  if (--stepsLeft < 0 || depth > MAX_DEPTH) return false;
  if (!isComposite(actual) || !isComposite(expected)) return Object.is(actual, expected);
  if (actual === expected) return true;
  const prototype: unknown = Object.getPrototypeOf(actual);
  if (prototype !== Object.getPrototypeOf(expected)) return false;
  if (prototype === Array.prototype) return alikeItems(actual as unknown[], expected as unknown[], depth + 1);
  return prototype === Object.prototype && alikeFields(actual as Fields, expected as Fields, depth + 1);
}

function alikeItems(actual: unknown[], expected: unknown[], depth: number): boolean {
  if (actual.length !== expected.length || actual.length > stepsLeft) return false;
  for (let index = 0; index < actual.length; index++)
    if (!alike(actual[index], expected[index], depth)) return false;
  return true;
}

function alikeFields(actual: Fields, expected: Fields, depth: number): boolean {
  const keys = Object.keys(expected);
  let count = 0;
  for (const key in actual) {
    if ((keys[count++] !== key && !keys.includes(key)) || !alike(actual[key], expected[key], depth))
      return false;
  }
  return count === keys.length && hasNoSymbols(actual) && hasNoSymbols(expected);
}

const hasNoSymbols = (value: object): boolean => Object.getOwnPropertySymbols(value).length === 0;

/** The most fields to compare. A search scores many candidates, so each score must be cheap. */
const MAX_FIELDS = 20;

/** Returns the share of the expected object's first fields that are equal in the actual object, from 0 to 1. */
export function similarity(actual: unknown, expected: unknown): number {
  if (!isComposite(actual) || !isComposite(expected) || ArrayBuffer.isView(expected)) return 0;
  const keys = Object.keys(expected).slice(0, MAX_FIELDS);
  const alike = keys.filter((key) => surelyEqual(read(actual, key), read(expected, key)));
  return alike.length / Math.max(1, keys.length);
}
