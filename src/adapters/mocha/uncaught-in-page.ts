import { isObject, textOf } from '../../platform/safe-reads.js';
import type { Runner } from './mocha-internals.js';
import { explainInstead } from './stand-ins.js';

// The Mocha inside Web Test Runner drops an uncaught error, and fails the test with a new one that has only its text.
// A newer Mocha keeps the error, and then nothing here applies.

/**
 * Keeps the page's uncaught errors, and returns the function that has a runner's report explain them. Call it before
 * Mocha runs, since a page calls its listeners in the order in which they were added.
 */
export function keepUncaught(): (runner: Runner) => void {
  /** The errors of the running test or hook, by the message that Mocha makes of each. */
  const kept = new Map<string | undefined, unknown>();
  addEventListener('error', ({ message, filename, lineno, error }) => {
    const key = `${message} (${filename}:${lineno})`;
    // Of two errors with the same text, Mocha reports the first.
    if (!kept.has(key)) kept.set(key, error);
  });

  return (runner) => {
    for (const event of ['test', 'hook', 'fail']) runner.on(event, () => kept.clear());
    const fail = runner.fail.bind(runner);
    runner.fail = (runnable, thrown, force) => {
      const error = kept.get(textOf(thrown, 'message'));
      if (isObject(thrown) && isObject(error)) {
        // A newer Mocha sets the same field.
        Reflect.set(error, 'uncaught', true);
        explainInstead(thrown, error);
      }
      fail(runnable, thrown, force);
    };
  };
}
