import { endsInCheck } from '../../adapters/chai/connectives.js';
import { dropSettled } from '../../adapters/chai/promises.js';
import { watchShouldFail } from '../../adapters/chai/should-fail.js';
import { noteAssertion } from '../../observe/chains.js';
import type { Feature } from '../feature.js';
import { countOthers } from './other-counts.js';
import { addPlans, unmetPlan } from './plans.js';

/** Counts each test's assertions and checks, and holds the test to its plan. */
export const counting: Feature = {
  withChai(chai) {
    addPlans(chai);
    watchShouldFail(chai);
  },

  inTests(run) {
    const hooks = { assertions: 0 };
    const othersInHooks = countOthers(run);
    run.checks.chainAsserts.on((attempt) => (attempt ?? hooks).assertions++);
    run.checks.checkRuns.on((attempt) => attempt.checks++);
    run.moments.attemptEnds.on((ending) => {
      const { attempt } = ending;
      const { open, pending } = attempt;
      if (pending) dropSettled(pending);
      // A plugin's property may check without calling Chai's `assert`. A chain that still waits has checked nothing.
      for (const chain of open.slice()) if (endsInCheck(chain) && !pending?.has(chain)) noteAssertion(chain);
      if (pending)
        for (const chain of pending) {
          if (chain.assertedIn === attempt) attempt.assertions--;
          chain.isLate = true;
        }
      attempt.hasPlan = attempt.plans !== undefined;
      if (!attempt.hasPlan) return;
      if (ending.hasPassed) ending.error ??= unmetPlan(attempt);
      attempt.plans = undefined;
    });
    run.atFinish('gather', () =>
      run.events.emit({ kind: 'hook-assertions', count: hooks.assertions, others: othersInHooks() }),
    );
  },
};
