/** Creates an error for a mistake in the set-up. It prints without a stack, which would not help the user. */
export function setupError(message: string): Error {
  const error = new Error(`mocha-lucid: ${message}`);
  error.stack = error.message;
  return Object.defineProperty(error, Symbol.for('nodejs.util.inspect.custom'), {
    value: () => error.message,
  });
}

export const isObject = (value: unknown): value is object =>
  (typeof value === 'object' && value !== null) || typeof value === 'function';

/** Reads a property of any value. Returns undefined if the value is a primitive or the read throws. */
export function fieldOf(value: unknown, key: PropertyKey): unknown {
  try {
    return isObject(value) ? (value as Record<PropertyKey, unknown>)[key] : undefined;
  } catch {
    return undefined;
  }
}

/** Returns undefined if `action` throws. */
export function unlessThrown<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function textOf(value: unknown, key: PropertyKey): string | undefined {
  const field = fieldOf(value, key);
  return typeof field === 'string' ? field : undefined;
}

export const reasonOf = (error: unknown): string =>
  textOf(error, 'message') ?? (isObject(error) ? 'an error without a message' : String(error));

export const firstLine = (text: string): string => text.split('\n', 1).join('');
