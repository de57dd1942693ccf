import { evidenceFor } from '../../explain/evidence.js';
import { newAttempt, observed, type Attempt, type HookRun } from '../../observe/attempt.js';
import { attemptOf, scopes } from '../../observe/scope.js';
import { guarded, shielded } from '../../platform/guard.js';
import { host, now } from '../../platform/host.js';
import { fieldOf, isObject } from '../../platform/safe-reads.js';
import { titlePathOfHook, type Done, type Hook, type Runnable, type Test } from './mocha-internals.js';
import type { Ending } from './run-moments.js';
import type { Run } from './run.js';
import { noteTimeout } from './timeouts.js';

/** Brackets each test with an attempt, and lets the features change its verdict before Mocha hears it. */
export function watchAttempts(run: Run): void {
  const { runner, moments, checks } = run;
  const outer = { attempt: observed.attempt, moments: observed.moments, running: observed.running };
  let attempt: Attempt | undefined;

  observed.moments = checks;
  run.atFinish('gather', () => Object.assign(observed, outer));
  scopes.follow(run.options.late !== 'off');

  // Mocha emits 'test' before the beforeEach hooks, so a plan that a hook declares finds its attempt.
  runner.on(
    'test',
    shielded((test: Test) => {
      observed.attempt = attempt = newAttempt(test, checks);
      moments.attemptIsPrepared.emit(test);
    }),
  );
  const onStart = shielded((started: Attempt) => moments.attemptStarts.emit(started));
  const onEnd = shielded((ending: Ending) => moments.attemptEnds.emit(ending));
  const onError = shielded(noteTimeout);

  // Failing a test from an `afterEach` hook would abort its suite, so we step in between the test and Mocha.
  const runTest = runner.runTest.bind(runner);
  runner.runTest = (done) => {
    const { test } = runner;
    const current = attempt;
    if (!test || !current) return runTest(done);
    observed.attempt = current;
    onStart(current);
    current.phase = 'running';
    const start = (ours: Done): void => runTest(firstThen(ours, done));
    follow(test, current, start, (error) => {
      noteOwner(error, test);
      scopes.run(undefined, () => resume(done, end(test, current, error)));
    });
  };

  const patchedHooks = new WeakSet<Hook>();
  runner.on('hook', shielded(watchHook));
  function watchHook(hook: Hook): void {
    moments.hookStarts.emit(hook);
    if (patchedHooks.has(hook)) return;
    patchedHooks.add(hook);
    const runHook = hook.run.bind(hook);
    const titlePath = (): string[] => titlePathOfHook(hook);
    const value = (done: Done): void =>
      run.isFinished
        ? runHook(done)
        : follow(hook, { kind: 'hook', titlePath }, runHook, (error) =>
            scopes.run(undefined, () => done(error)),
          );
    Object.defineProperty(hook, 'run', { value, configurable: true, writable: true });
  }

  /** Runs a test or a hook in its scope. */
  function follow(
    runnable: Runnable,
    scope: Attempt | HookRun,
    start: (done: Done) => void,
    done: Done,
  ): void {
    const startedAt = now();
    observed.running = scope;
    scopes.wake();
    scopes.run(scope, () =>
      start((error) => {
        if (observed.running === scope) observed.running = undefined;
        if (error) onError(run, { runnable, scope, startedAt }, error);
        done(error);
      }),
    );
  }

  const runHooks = runner.hook.bind(runner);
  runner.hook = (kind, done) => runHooks(kind, (error) => resume(done, error));

  /** Returns the error that the test ends with. */
  function end(test: Test, ended: Attempt, error: unknown): unknown {
    const ending = { test, attempt: ended, hasPassed: !error && !test.pending, error };
    onEnd(ending);
    // Chains hold the test's values, which must not stay in memory.
    ended.open = [];
    ended.pending = undefined;
    ended.phase = 'ended';
    return ending.error;
  }

  function resume(done: Done, error: unknown): void {
    const { delay } = run;
    run.delay = undefined;
    // Call done() outside the promise chain. Inside it, an error that Mocha throws would become an unhandled rejection.
    if (delay) void delay.then(() => host.nextTick(done, error));
    else done(error);
  }
}

/**
 * Sends the first call to `first`, and any further one to `later`. Mocha keeps each test's callback until the run ends,
 * and `first` would keep the test's attempt in memory.
 */
function firstThen(first: Done, later: Done): Done {
  return (error) => {
    const next = first;
    first = later;
    next(error);
  };
}

/** Mocha blames an uncaught error on whatever is running. This records the test that really started the code. */
export const noteOwner = guarded((error: unknown, blamed: Runnable): void => {
  if (!isObject(error)) return;
  const owner = attemptOf(scopes.current());
  if (owner?.phase !== 'ended' || owner.test === blamed) return;
  // The evidence of a failed assertion names its test already.
  if (fieldOf(error, 'uncaught') === true && evidenceFor(error).calls.length === 0) {
    evidenceFor(error).startedBy = owner.test.titlePath();
  }
});
