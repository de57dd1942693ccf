import { textOf } from '../../platform/safe-reads.js';
import { clip } from '../../platform/graphemes.js';
import { field } from '../difference.js';
import { classNameOf, isError, keysOf, read, tagOf } from '../reading.js';
import type { Kind } from './kind.js';
import { compareFields, fieldsShape, objects } from './objects.js';

const NOT_FIELDS = new Set<PropertyKey>(['name', 'message', 'stack']);

/** Returns the keys of an error's own fields, including the non-enumerable `cause` and `errors`. */
export function errorKeysOf(error: object): PropertyKey[] {
  const hidden = ['cause', 'errors'].filter(
    (key) => Object.hasOwn(error, key) && read(error, key) !== undefined,
  );
  const own = keysOf(error).filter((key) => Object.hasOwn(error, key) && !NOT_FIELDS.has(key));
  return [...new Set([...own, ...hidden])];
}

/** Returns an error's name, or its class name if it is only named "Error", as in a subclass that sets no name. */
export function errorNameOf(error: object): string {
  const name = textOf(error, 'name');
  return (name && name !== 'Error' ? name : classNameOf(error)) ?? 'Error';
}

export const errors: Kind<Error> = {
  is: isError,
  noun: 'error',
  shape(error, budget) {
    const message = textOf(error, 'message') ?? '';
    const room = 3 * budget.limits.width;
    const shown = message.length > room ? budget.leaveOut(clip(message, room)) : message;
    const head = `[${errorNameOf(error)}${shown && ': '}${shown}]`;
    const keys = errorKeysOf(error);
    return keys.length === 0 ? head : fieldsShape(`${head} `, error, keys);
  },
  *compare(actual, expected, walk) {
    const { wholeErrors } = walk.rule;
    // Chai compares an error as a plain object unless the Error constructor made it.
    if (!wholeErrors && tagOf(actual) !== 'Error')
      return yield* objects.compare?.(actual, expected, walk) ?? [];
    if (wholeErrors && Object.getPrototypeOf(actual) !== Object.getPrototypeOf(expected)) {
      return void (yield walk.changed());
    }
    for (const key of wholeErrors ? ['name', 'message'] : ['name', 'message', 'code']) {
      yield walk.into(field(key), read(actual, key), read(expected, key));
    }
    if (wholeErrors) yield* compareFields(actual, expected, errorKeysOf, walk);
  },
};
