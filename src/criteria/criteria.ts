import { inspect, types } from '../platform/builtins.js';
import { isComposite, isError } from '../values/reading.js';
import { fieldOf } from '../platform/safe-reads.js';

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

/** Looks for a class named Error in the prototype chain, so that classes from another realm count too. */
function isErrorClass(value: unknown): value is ErrorClass {
  let prototype = typeof value === 'function' ? fieldOf(value, 'prototype') : undefined;
  for (; isComposite(prototype); prototype = Object.getPrototypeOf(prototype)) {
    if (fieldOf(fieldOf(prototype, 'constructor'), 'name') === 'Error') return true;
  }
  return false;
}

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
