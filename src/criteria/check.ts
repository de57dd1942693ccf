import { ERROR_RULE } from '../values/difference.js';
import { isError } from '../values/reading.js';
import { isEqual } from '../values/walk.js';
import { textOf } from '../platform/safe-reads.js';
import { createCriteria, type ErrorClass, type ErrorLike, type MessageMatcher } from './criteria.js';

export function hasClass(error: unknown, errorClass: ErrorClass): boolean {
  try {
    return error instanceof errorClass;
  } catch {
    return false;
  }
}

/** Tests a message. `search` ignores a global pattern's `lastIndex`, so the answer is the same each time. */
export const matches = (message: string | undefined, matcher: MessageMatcher): boolean =>
  message !== undefined &&
  (typeof matcher === 'string' ? message.includes(matcher) : message.search(matcher) >= 0);

/** Whether an error meets every criterion. An expected instance is compared by class, message, fields and cause. */
export function checkError(error: unknown, errorLike?: ErrorLike, matcher?: MessageMatcher | null): boolean {
  const { errorClass, instance, message } = createCriteria(errorLike, matcher);
  return (
    isError(error) &&
    (!errorClass || hasClass(error, errorClass)) &&
    (!instance || isEqual(error, instance, ERROR_RULE)) &&
    (message === undefined || matches(textOf(error, 'message'), message))
  );
}
