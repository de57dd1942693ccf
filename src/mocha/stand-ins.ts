import { fieldOf, isObject, reasonOf, textOf } from '../platform/errors.js';
import { shared } from '../platform/shared.js';

const originals = shared('originals', () => new WeakMap<object, { thrown: unknown }>());

/** What the test threw, where Mocha was handed a stand-in. */
export const originalOf = (error: unknown): unknown => {
  const found = isObject(error) ? originals.get(error) : undefined;
  return found ? found.thrown : error;
};

/** Whether Mocha can take this as it is. It turns any other value into text, without bounds, or throws in trying. */
export function isPlainError(thrown: unknown): boolean {
  try {
    // Mocha reads these three.
    const [message] = ['message', 'stack', 'cause'].map((key): unknown => Reflect.get(thrown as object, key));
    return thrown instanceof Error || typeof message === 'string';
  } catch {
    return false;
  }
}

export function standInFor(thrown: unknown): Error {
  const error = new Error(reasonOf(thrown));
  error.stack = textOf(thrown, 'stack') ?? error.message;
  originals.set(error, { thrown });
  return Object.assign(error, fieldOf(thrown, 'uncaught') === true && { uncaught: true });
}

/** Without the hooks, a worker sends an error's own fields alone. Its name is left in its stack. */
export function revived(error: unknown): unknown {
  if (fieldOf(error, '__type') !== 'Error') return error;
  const { __type: _type, ...fields } = error as Record<string, unknown>;
  const name = /^[\w$]+(?=:| \[)/.exec(textOf(error, 'stack') ?? '')?.[0] ?? 'Error';
  return Object.assign(new Error(), { name }, fields);
}
