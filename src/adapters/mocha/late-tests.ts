import { guarded } from '../../platform/guard.js';
import type { Test } from './mocha-internals.js';
import type { Run } from './run.js';

/**
 * Calls `listener` for each test that is defined too late to run. Once the specs have loaded, `it()` adds to the root
 * suite, and Mocha copies that suite's list of tests after its `before` hooks. A late `describe()` does run.
 */
export function onLateTest({ root, moments }: Run, listener: (test: Test) => void): void {
  let isCopied = false;
  for (const moment of [moments.attemptIsPrepared, moments.suiteStarts, moments.runEnds])
    moment.on(() => (isCopied = true));
  const suite = root as unknown as { on(event: 'test', listener: (test: Test) => void): void };
  suite.on(
    'test',
    guarded((test) => isCopied && !test.pending && listener(test)),
  );
}
