import { evidenceFor } from '../../explain/evidence.js';
import type { Explainer } from '../../explain/explainer.js';
import { onDemand } from '../../platform/modules.js';
import { rethrow } from '../../platform/rethrow.js';
import { isObject, textOf } from '../../platform/safe-reads.js';
import { Budget } from '../../values/budget.js';
import { Printer } from '../../values/show/printer.js';
import type { Assertion, Utils } from './plugin.js';

export interface Mismatch {
  message: string;
  /** Copied to the error as actual and expected, so that other reporters can draw their diff. */
  values?: { actual: unknown; expected: unknown };
  explain?: Explainer;
  updatable?: boolean;
}

/** Describes a failure. `not` is the word to put into its message, or empty. */
type Describe = (not: string) => Mismatch;

/** Chai expands `#{this}` anywhere in a message, in a user's text too. This stands for `#{` until Chai is done. */
const HIDDEN = '#\0{';

/** Passes or fails through Chai's own `assert`, so that `not`, custom messages and counting work as for any matcher. */
export function verdict(assertion: Assertion, utils: Utils, holds: boolean, describe: Describe): void {
  const isNegated = utils.flag(assertion, 'negate') === true;
  if (holds !== isNegated) return assertion.assert(holds, '', '');
  const { message, values, explain, updatable } = describe(isNegated ? 'not ' : '');
  const text = message.replaceAll('#{', HIDDEN);
  try {
    assertion.assert(holds, text, text, values?.expected, values?.actual, values !== undefined);
  } catch (error) {
    if (!isObject(error)) rethrow(error);
    if (text !== message) {
      for (const key of ['message', 'stack'])
        Reflect.set(error, key, textOf(error, key)?.replaceAll(HIDDEN, '#{'));
    }
    const evidence = Object.assign(evidenceFor(error), { explain: explain ?? (() => undefined), updatable });
    if (evidence.check) evidence.check.message = textOf(error, 'message');
    const flags = { message: utils.flag(assertion, 'message') };
    evidence.calls = [...evidence.calls, { name: 'matcher', args: [], subject: undefined, flags }];
    rethrow(error);
  }
}

/** The code that explains failures, for a matcher's `explain`. */
export const explanations = onDemand<typeof import('../../explain/index.js')>('#explain');

export const newPrinter = (): Printer => new Printer(new Budget());

/** Prints a value on one line, for a matcher's message. */
export const printed = (value: unknown): string => newPrinter().inline(value);
