import { attemptOf, currentScope, followScopes, inScope } from '../observe/async-scope.js';
import { endAttempt, prepareAttempt, startAttempt } from '../observe/attempt.js';
import { evidenceFor } from '../observe/evidence.js';
import { unmetPlan } from '../observe/plans.js';
import { observed, type Attempt } from '../observe/state.js';
import { fieldOf, isObject, reasonOf } from '../platform/errors.js';
import { complain, host } from '../platform/host.js';
import type { Done, Runnable, Test } from './internals.js';
import type { Run } from './run.js';
import { Warnings } from './warnings.js';

/** Brackets each test with an attempt, and gives Mocha the failure of a plan or of a warning as the test's own. */
export function watchTests(run: Run): void {
  const { runner, options } = run;
  const warnings = new Warnings(run);
  const outerAttempt = observed.attempt;
  const assertionsBefore = observed.hooks.assertions;
  let attempt: Attempt | undefined;

  followScopes(options.late !== 'off');
  // From here on, so that a `beforeEach` hook can declare a plan.
  runner.on('test', (test: Test) => {
    const onLate: Attempt['onLate'] = (site) => warnings.addLate(test, site);
    attempt = prepareAttempt({ test, findsDangling: options.dangling !== 'off', onLate });
  });

  // Failing from an `afterEach` hook would abort the suite, so the verdict changes before Mocha hears it.
  const runTest = runner.runTest.bind(runner);
  runner.runTest = (done) => {
    const { test } = runner;
    const current = attempt;
    if (!test || !current) return runTest(done);
    startAttempt(current);
    inScope(current, () =>
      runTest((error) => {
        noteOwner(error, current);
        inScope(undefined, () => conclude(test, current, error, done));
      }),
    );
  };

  /** The error that the test ends with. */
  function judge(test: Test, ended: Attempt, error: unknown): unknown {
    const hasPassed = !error && !test.pending;
    const suspicions = endAttempt(ended, hasPassed);
    const found = warnings.of(test, ended, hasPassed ? suspicions : undefined, error);
    run.counts = { test, assertions: ended.assertions, checks: ended.checks, warnings: found };
    return hasPassed ? (unmetPlan(ended) ?? warnings.failureOf(test, found)) : error;
  }

  function conclude(test: Test, ended: Attempt, error: unknown, done: Done): void {
    if (ended.phase === 'ended') return done(error);
    let failure = error;
    try {
      failure = judge(test, ended, error);
    } catch (fault) {
      // Mocha would wait for this test for ever.
      complain(`could not check the assertions of "${test.fullTitle()}": ${reasonOf(fault)}`);
    }
    ended.phase = 'ended';
    ended.plans = undefined;
    const delay = run.afterTest?.(test, failure);
    // Off the promise's stack, where an error of Mocha's would vanish as a rejection.
    if (delay) void delay.then(() => host.nextTick(done, failure));
    else done(failure);
  }

  const fail = runner.fail.bind(runner);
  runner.fail = (runnable: Runnable, error, force) => {
    if (runnable.type === 'hook') run.hasFailedHook = true;
    if (attemptOf(currentScope())?.test !== runnable) noteOwner(error, undefined);
    fail(runnable, error, force);
  };

  run.atFinish('gather', () => {
    observed.attempt = outerAttempt;
    run.emit({ kind: 'hook-assertions', count: observed.hooks.assertions - assertionsBefore });
  });
}

/** Mocha blames an uncaught error on whatever is running. The scope that threw it knows better. */
function noteOwner(error: unknown, blamed: Attempt | undefined): void {
  const owner = attemptOf(currentScope());
  if (!isObject(error) || owner === blamed || owner?.phase !== 'ended' || fieldOf(error, 'uncaught') !== true)
    return;
  const evidence = evidenceFor(error);
  // A failed assertion has settled the question already.
  if (evidence.calls.length === 0) evidence.startedBy = owner.test.titlePath();
}
