import { endsInCheck } from '../../adapters/chai/connectives.js';
import { dropSettled } from '../../adapters/chai/promises.js';
import { watchShouldFail } from '../../adapters/chai/should-fail.js';
import type { Attempt, Counts } from '../../observe/attempt.js';
import { noteAssertion } from '../../observe/chains.js';
import type { Feature } from '../feature.js';
import { addPlans, unmetPlan } from './plans.js';

/** Completes each test's counts as it ends, and holds the test to its plan. */
export const counting: Feature = {
  withChai(chai) {
    addPlans(chai);
    watchShouldFail(chai);
  },

  inTests(run) {
    run.moments.attemptEnds.on((ending) => {
      const { attempt } = ending;
      if (attempt.open.length > 0 || attempt.pending) settleChains(attempt);
      attempt.otherAssertions = othersOf(attempt);
      attempt.hasPlan = attempt.plans !== undefined;
      if (!attempt.hasPlan) return;
      if (ending.hasPassed) ending.error ??= unmetPlan(attempt);
      attempt.plans = undefined;
    });
    const { inHooks } = run.checks;
    run.atFinish('gather', () =>
      run.events.emit({ kind: 'hook-assertions', count: inHooks.assertions, others: othersOf(inHooks) }),
    );
  },
};

/** A plugin's property may check without calling Chai's `assert`. A chain that still waits has checked nothing. */
function settleChains(attempt: Attempt): void {
  const { open, pending } = attempt;
  if (pending) dropSettled(pending);
  for (const chain of open.slice()) if (endsInCheck(chain) && !pending?.has(chain)) noteAssertion(chain);
  for (const chain of pending ?? []) {
    if (chain.assertedIn === attempt) attempt.assertions--;
    chain.isLate = true;
  }
}

/** Subtracts the calls of `countAssertion()`, so that an assertion which the user counts is not counted twice. */
const othersOf = ({ otherAssertions, countedByUser }: Counts): number =>
  Math.max(0, otherAssertions - countedByUser);
