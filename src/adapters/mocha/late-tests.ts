import { guarded } from '../../platform/guard.js';
import type { Suite, Test } from './mocha-internals.js';
import type { Run } from './run.js';

/**
 * Calls `listener` for each test or suite that is defined after the specs have loaded. Both then go to the root suite,
 * wherever they stand. Mocha copies that suite's tests after its `before` hooks, so a later test never runs. It reads
 * the list of suites as it goes, so a new suite still runs, last, unless the root's `after` hooks have begun.
 */
export function onLateDefinition(
  { root, moments }: Run,
  listener: (defined: Test | Suite, mayRun: boolean) => void,
): void {
  let [areTestsCopied, areSuitesDone] = [false, false];
  for (const moment of [moments.attemptIsPrepared, moments.suiteStarts, moments.runEnds])
    moment.on(() => (areTestsCopied = true));
  moments.hookStarts.on((hook) => (areSuitesDone ||= hook.parent === root && root._afterAll.includes(hook)));
  moments.runEnds.on(() => (areSuitesDone = true));
  const emitter = root as unknown as {
    on(event: 'test' | 'suite', listener: (defined: never) => void): void;
  };
  emitter.on(
    'test',
    guarded((test: Test) => areTestsCopied && !test.pending && listener(test, false)),
  );
  emitter.on(
    'suite',
    guarded((suite: Suite) => areTestsCopied && listener(suite, !areSuitesDone)),
  );
}
