import { inspect, types } from '../platform/builtins.js';
import { fieldOf, textOf } from '../platform/safe-reads.js';
import { ERROR_RULE } from '../values/difference.js';
import { errorNameOf } from '../values/kinds/errors.js';
import { isComposite, isError, withArticle } from '../values/reading.js';
import { isEqual } from '../values/walk.js';

export type ErrorClass = abstract new (...args: never[]) => Error;
export type MessageMatcher = string | RegExp;

/** What an error is expected to be. */
export interface Criteria {
  readonly errorClass?: ErrorClass | undefined;
  readonly instance?: Error | undefined;
  readonly message?: MessageMatcher | undefined;
}

/** An error class or instance, a substring of the message, a RegExp, or the result of `createCriteria`. */
export type ErrorLike = ErrorClass | Error | MessageMatcher | Criteria | null | undefined;

const BRAND = Symbol.for('mocha-lucid.criteria');

export const isMatcher = (value: unknown): value is MessageMatcher =>
  typeof value === 'string' || types.isRegExp(value);

/** Whether a prototype chain has a class of this name. Unlike `instanceof`, it finds those of another realm too. */
export const hasClassNamed = (prototype: unknown, name: string | undefined): boolean =>
  isComposite(prototype) &&
  (textOf(fieldOf(prototype, 'constructor'), 'name') === name ||
    hasClassNamed(Object.getPrototypeOf(prototype), name));

const isErrorClass = (value: unknown): value is ErrorClass =>
  typeof value === 'function' && hasClassNamed(fieldOf(value, 'prototype'), 'Error');

function refuse(rule: string, value: unknown): never {
  throw new TypeError(`${rule}, not ${inspect(value, { depth: 0, breakLength: Infinity }).slice(0, 80)}`);
}

/** Validates the arguments, and returns criteria that the other functions accept in place of those arguments. */
export function createCriteria(errorLike?: ErrorLike, matcher?: MessageMatcher | null): Criteria {
  const message = matcher ?? undefined;
  if (message !== undefined && !isMatcher(message))
    refuse('the message must be a string or a RegExp', message);
  if (errorLike === undefined || errorLike === null) return branded({ message });
  if (isErrorClass(errorLike)) return branded({ errorClass: errorLike, message });
  const isCriteria = fieldOf(errorLike, BRAND) === true;
  if (!isCriteria && !isError(errorLike) && !isMatcher(errorLike)) {
    refuse('the expected error must be an Error class, an Error, a string, a RegExp or criteria', errorLike);
  }
  if (message !== undefined) refuse('beside a message, the expected error must be an Error class', errorLike);
  if (isError(errorLike)) return branded({ instance: errorLike });
  return isMatcher(errorLike) ? branded({ message: errorLike }) : errorLike;
}

const branded = (criteria: Criteria): Criteria =>
  Object.freeze(Object.defineProperty(criteria, BRAND, { value: true }));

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
