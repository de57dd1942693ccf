import { isComposite, type Fields } from './reading.js';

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
