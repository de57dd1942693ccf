import type { Budget } from '../budget.js';
import { CHAI_RULE } from '../difference.js';
import { collect, type Found } from '../show/show.js';
import { differencesOf } from '../walk.js';

/** Parsing could round a number with this many digits, or with such an exponent. A text that has one stays text. */
const INEXACT_NUMBER = /[:,[]\s*-?(?:[\d.]{17}|\d{16}|[\d.]+e[+-]?\d{3})/i;

function parsed(text: unknown): unknown {
  if (typeof text !== 'string' || !/^\s*[[{]/.test(text) || INEXACT_NUMBER.test(text)) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The differences by path between two strings that hold JSON. Returns undefined for any other values. */
export function jsonDifferences(actual: unknown, expected: unknown, budget: Budget): Found | undefined {
  const one = parsed(actual);
  const other = one && parsed(expected);
  return other ? collect(differencesOf(one, other, CHAI_RULE), budget) : undefined;
}
