import { fieldOf, isObject, reasonOf, textOf } from '../../platform/safe-reads.js';

const originals = new WeakMap<object, { thrown: unknown }>();

/** The most parts of a thrown value that we leave to Mocha to print. */
const SMALL_VALUE = 200;

/** What the test threw, where Mocha was handed a stand-in. */
export const originalOf = (error: unknown): unknown => {
  const found = isObject(error) ? originals.get(error) : undefined;
  return found ? found.thrown : error;
};

/** Makes the report explain `thrown` where Mocha reports `error`. */
export function explainInstead(error: object, thrown: unknown): void {
  originals.set(error, { thrown });
}

/**
 * Whether Mocha can be given a thrown value as it is. Mocha prints a value that is not an Error without any size
 * limit, and may throw while it does.
 */
export function canMochaTake(thrown: unknown): boolean {
  try {
    // Mocha reads these three fields, so none of them may throw.
    const [message] = ['message', 'stack', 'cause'].map((key): unknown =>
      Reflect.get(Object(thrown) as object, key),
    );
    if (thrown instanceof Error || typeof message === 'string') return true;
    let room = SMALL_VALUE;
    const isJson =
      JSON.stringify(thrown, (_key, value: unknown) => (--room > 0 ? value : undefined)) !== undefined;
    return isJson && room > 0;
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

/**
 * Rebuilds an error from a worker that lacks our hooks. Only its own fields arrive, so the name is read from the
 * stack.
 */
export function revived(error: unknown): unknown {
  if (fieldOf(error, '__type') !== 'Error') return error;
  const { __type: _type, ...fields } = error as Record<string, unknown>;
  const name = /^[\w$]+(?=:| \[)/.exec(textOf(error, 'stack') ?? '')?.[0] ?? 'Error';
  return Object.assign(new Error(), { name }, fields);
}
