import { surelyEqual } from './surely-equal.js';
import { isComposite, read } from './reading.js';

/** The most fields to compare. A search scores many candidates, so each score must be cheap. */
const MAX_FIELDS = 20;

/** Returns the share of the expected object's first fields that are equal in the actual object, from 0 to 1. */
export function similarity(actual: unknown, expected: unknown): number {
  if (!isComposite(actual) || !isComposite(expected) || ArrayBuffer.isView(expected)) return 0;
  const keys = Object.keys(expected).slice(0, MAX_FIELDS);
  const alike = keys.filter((key) => surelyEqual(read(actual, key), read(expected, key)));
  return alike.length / Math.max(1, keys.length);
}
