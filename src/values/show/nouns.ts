import { kindOf } from '../kinds/index.js';
import { classNameOf, isComposite, isError, Placeholder, tagOf, withArticle } from '../reading.js';

/** Returns the noun for a value in a message, as in "the array". */
export function nounOf(value: unknown): string {
  if (!isComposite(value)) return value === null || value === undefined ? 'value' : typeof value;
  try {
    const name = kindOf(value).noun ?? classNameOf(value) ?? 'Object';
    return name === 'Object' ? 'object' : name;
  } catch {
    return 'object';
  }
}

/** Names a value's type: "a string", "null", "a TypeError". */
export function typeText(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  return withArticle((isError(value) && classNameOf(value)) || nounOf(value));
}

/** Says in words why two values differ, where their printed forms may not. */
export function remarkOn(actual: unknown, expected: unknown, printAlike: boolean): string | undefined {
  const needsNoRemark = (value: unknown): boolean =>
    value === null || value === undefined || value instanceof Placeholder;
  if (needsNoRemark(actual) || needsNoRemark(expected)) return undefined;
  const [actualType, expectedType] = [typeText(actual), typeText(expected)];
  if (actualType !== expectedType) return `${actualType}, where ${expectedType} was expected`;
  if (!printAlike) return undefined;
  if (typeof actual === 'function') return 'two different functions: functions are compared by identity';
  if (typeof actual === 'symbol') return 'two different symbols of one description';
  if (!isComposite(actual) || !isComposite(expected)) return undefined;
  if (
    Object.getPrototypeOf(actual) !== Object.getPrototypeOf(expected) ||
    tagOf(actual) !== tagOf(expected)
  ) {
    return 'different prototypes: two classes of the same name, or two realms';
  }
  return `two different objects: ${actualType} is compared by identity`;
}
