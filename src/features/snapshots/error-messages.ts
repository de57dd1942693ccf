import { fieldOf, isObject } from '../../platform/safe-reads.js';
import { isError } from '../../values/reading.js';

/** Calls a function, and returns what it throws. */
export function thrownBy(action: Function): unknown {
  try {
    Reflect.apply(action, undefined, []);
  } catch (error) {
    return error;
  }
  return undefined;
}

/** What Jest 30 stores of an error: its message, and a line for each cause that is an error or a string. */
export function messageWithCauses(error: object): unknown {
  const causes: string[] = [];
  const seen = new Set<unknown>([error]);
  for (let cause = fieldOf(error, 'cause'); !seen.has(cause); cause = fieldOf(cause, 'cause')) {
    if (typeof cause === 'string') causes.push(cause);
    if (!isObject(cause) || !isError(cause)) break;
    causes.push(cause.message);
    seen.add(cause);
  }
  const message = fieldOf(error, 'message');
  return causes.length === 0 ? message : [String(message), ...causes].join('\nCause: ');
}
