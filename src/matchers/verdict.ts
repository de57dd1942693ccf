import { Budget } from '../diff/budget.js';
import { Printer } from '../diff/show/printer.js';
import type { Explainer } from '../explain/explainer.js';
import { evidenceFor } from '../observe/evidence.js';
import { isObject, textOf } from '../platform/errors.js';
import type { Assertion, Utils } from './plugin.js';

export interface Mismatch {
  message: string;
  /** For the diff of other reporters. */
  values?: { actual: unknown; expected: unknown };
  explain?: Explainer;
  updatable?: boolean;
}

/** Chai fills in `#{this}` wherever it stands, in a user's text too. This hides the brace until then. */
const HIDDEN = '#\0{';

/** Passes or fails through Chai's own `assert`, so that `not`, custom messages and counting work as for any matcher. */
export function verdict(
  assertion: Assertion,
  utils: Utils,
  holds: boolean,
  describe: (not: string) => Mismatch,
): void {
  const isNegated = utils.flag(assertion, 'negate') === true;
  if (holds !== isNegated) return assertion.assert(holds, '', '');
  const { message, values, explain, updatable } = describe(isNegated ? 'not ' : '');
  const text = message.replaceAll('#{', HIDDEN);
  try {
    assertion.assert(holds, text, text, values?.expected, values?.actual, values !== undefined);
  } catch (error) {
    if (!isObject(error)) throw error;
    for (const key of text === message ? [] : ['message', 'stack']) {
      Reflect.set(error, key, textOf(error, key)?.replaceAll(HIDDEN, '#{'));
    }
    const evidence = Object.assign(evidenceFor(error), { explain: explain ?? (() => undefined), updatable });
    evidence.calls.push({
      name: 'matcher',
      args: [],
      subject: undefined,
      flags: { message: utils.flag(assertion, 'message') },
    });
    throw error;
  }
}

export const newPrinter = (): Printer => new Printer(new Budget());

/** A value in a message. */
export const printed = (value: unknown): string => newPrinter().inline(value);
