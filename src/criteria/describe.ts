import { errorNameOf } from '../values/kinds/errors.js';
import { withArticle } from '../values/reading.js';
import { textOf } from '../platform/safe-reads.js';
import { createCriteria, type Criteria, type ErrorLike, type MessageMatcher } from './criteria.js';

export const classText = (errorClass: object): string => withArticle(textOf(errorClass, 'name') || 'Error');

export function describeCriteria({ errorClass = Error, instance, message }: Criteria): string {
  if (instance) return `[${[errorNameOf(instance), textOf(instance, 'message')].filter(Boolean).join(': ')}]`;
  if (message === undefined) return classText(errorClass);
  return `${classText(errorClass)} ${typeof message === 'string' ? `including '${message}'` : `matching ${String(message)}`}`;
}

/** Describes the criteria in words: "a TypeError matching /waffles/". */
export function describeExpectedError(errorLike?: ErrorLike, matcher?: MessageMatcher | null): string {
  return describeCriteria(createCriteria(errorLike, matcher));
}
