import { ERROR_RULE } from '../diff/difference.js';
import { isError } from '../diff/values.js';
import { isEqual } from '../diff/walk.js';
import { textOf } from '../platform/errors.js';
import { createCriteria, type ErrorClass, type ErrorLike, type MessageMatcher } from './criteria.js';

export function hasClass(error: unknown, errorClass: ErrorClass): boolean {
  try {
    return error instanceof errorClass;
  } catch {
    return false;
  }
}

/** `search` ignores a global pattern's `lastIndex`, so the answer is the same each time. */
export const matches = (message: string | undefined, matcher: MessageMatcher): boolean =>
  message !== undefined &&
  (typeof matcher === 'string' ? message.includes(matcher) : message.search(matcher) >= 0);

/** Whether a value is an error that meets every criterion. An instance is met by its class, message, own fields and cause. */
export function checkError(error: unknown, errorLike?: ErrorLike, matcher?: MessageMatcher | null): boolean {
  const { errorClass, instance, message } = createCriteria(errorLike, matcher);
  return (
    isError(error) &&
    (!errorClass || hasClass(error, errorClass)) &&
    (!instance || isEqual(error, instance, ERROR_RULE)) &&
    (message === undefined || matches(textOf(error, 'message'), message))
  );
}
