import { endsInCheck } from '../../adapters/chai/connectives.js';
import { watchShouldFail } from '../../adapters/chai/should-fail.js';
import { noteAssertion } from '../../observe/chains.js';
import { complain } from '../../platform/host.js';
import { processState } from '../../platform/process-state.js';
import type { Feature } from '../feature.js';
import { useChecksCounter } from './checks-counter.js';
import { countOthers } from './other-counts.js';
import { addPlans, unmetPlan } from './plans.js';

declare module '../../report/events.js' {
  interface RunEvents {
    'no-chai': {};
    /** The tests of a run have checked with another library. */
    'other-library': {};
  }
}

/** Counts each test's assertions and checks, and holds the test to its plan. */
export const counting: Feature = {
  withChai(chai) {
    useChecksCounter(chai);
    addPlans(chai);
    watchShouldFail(chai);
  },

  inTests(run) {
    const hooks = { assertions: 0 };
    let hasOthers = false;
    const othersInHooks = countOthers(run);
    run.checks.chainAsserts.on((attempt) => (attempt ?? hooks).assertions++);
    run.checks.checkRuns.on((attempt) => {
      attempt.checks++;
      processState.checksCounter?.count();
    });
    run.moments.attemptStarts.on(() => processState.checksCounter?.reset());
    run.moments.attemptEnds.on((ending) => {
      const { attempt } = ending;
      const { open, pending } = attempt;
      // A plugin's property may check without calling Chai's `assert`. A chain that still waits has checked nothing.
      for (const chain of open.slice()) if (endsInCheck(chain) && !pending?.has(chain)) noteAssertion(chain);
      if (pending) for (const chain of pending) if (chain.assertedIn === attempt) attempt.assertions--;
      attempt.hasPlan = attempt.plans !== undefined;
      if (!attempt.hasPlan) return;
      if (ending.hasPassed) ending.error ??= unmetPlan(attempt);
      attempt.plans = undefined;
    });
    run.atFinish('gather', () =>
      run.events.emit({ kind: 'hook-assertions', count: hooks.assertions, others: othersInHooks() }),
    );
    run.checks.otherAsserts.on(() => {
      if (!hasOthers) run.events.emit({ kind: 'other-library' });
      hasOthers = true;
    });
  },

  inMain(run) {
    let [lacksChai, hasLibrary] = [false, false];
    run.events.on((event) => {
      lacksChai ||= event.kind === 'no-chai';
      hasLibrary ||=
        event.kind === 'other-library' || (event.kind === 'warning' && event.warning.kind === 'uncounted');
    });
    run.atFinish('settle', () => {
      if (!lacksChai || hasLibrary) return;
      complain(
        'Chai was not found from this project, so nothing is counted: install chai, or call attach(chai)',
      );
    });
  },
};
