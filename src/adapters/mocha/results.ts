import { observed } from '../../observe/attempt.js';
import { shielded } from '../../platform/guard.js';
import { dropOwnFrames } from '../../platform/own-frames.js';
import { fieldOf, isObject } from '../../platform/safe-reads.js';
import { readStack } from '../../platform/script-hashes.js';
import { host } from '../../platform/host.js';
import { noteOwner } from './attempts.js';
import { definedTest, testsIn, type Hook, type Runnable, type Suite, type Test } from './mocha-internals.js';
import type { Result } from './run-moments.js';
import type { Run } from './run.js';
import { passesFilter } from './selection.js';
import { canMochaTake, originalOf, revived, standInFor } from './stand-ins.js';

/** Turns the runner's events into the run's moments. We listen first, since other reporters rewrite errors. */
export function watchResults(run: Run): void {
  const { runner, moments } = run;
  function on<Subject>(name: string, listener: (subject: Subject, error: unknown) => void): void {
    const hear = shielded(listener);
    runner.prependListener(name, (subject: Subject, error) => run.isReplaying || hear(subject, error));
  }

  function endTest(test: Test, state: Result['state'], thrown?: unknown): void {
    const latest = observed.attempt;
    const attempt =
      latest?.test === test && latest.phase === 'ended' && !latest.isReported ? latest : undefined;
    if (attempt) attempt.isReported = true;
    if (state === 'passed' && run.isExplained) test.speed = speedOf(test);
    moments.testEnds.emit({ test, state, thrown, attempt });
  }

  /** What the test threw, while Mocha turns it into an Error. */
  let failing: { thrown: unknown } | undefined;
  const fail = runner.fail.bind(runner);
  runner.fail = (runnable, thrown, force) => {
    if (runnable.type === 'hook') run.hasFailedHook = true;
    noteOwner(thrown, runnable);
    cleanStacks(thrown);
    failing = { thrown: revived(originalOf(thrown)) };
    try {
      fail(runnable, !run.isReported || canMochaTake(thrown) ? thrown : standInFor(thrown), force);
    } finally {
      failing = undefined;
    }
  };

  on('start', () => moments.runStarts.emit());
  on<Hook>('hook end', (hook) => moments.hookPasses.emit(hook));
  on<Test>('pass', (test) => endTest(test, 'passed'));
  on<Test>('pending', (test) => endTest(test, 'pending'));
  on<Test>('retry', (test, error) => moments.testIsRetried.emit(test, revived(originalOf(error))));
  on<Runnable>('fail', (runnable, error) => {
    if (run.isReported && !run.isWorker) runnable.err ??= error;
    const thrown = failing ? failing.thrown : revived(originalOf(error));
    if (runnable.type === 'test') endTest(runnable as Test, 'failed', thrown);
    else moments.hookFails.emit(runnable, thrown);
  });
  runner.on('fail', (runnable: Runnable, error) => moments.failureIsCounted.emit(runnable, error));
  // A fault while finishing must come before Mocha reads the number of failures.
  runner.prependListener('end', () => run.finish());
  // A parallel runner emits 'end' once more for each worker that died, all in one tick. The microtask waits for them.
  const emitEnd = (): void => moments.runEnds.emit();
  runner.on('end', runner.isParallelMode() ? () => host.queueMicrotask(emitEnd) : emitEnd);
  // A suite that comes from a worker has neither its tests nor its parents.
  if (runner.isParallelMode()) return;
  run.written.watchOnly();
  on<Suite>('suite', (suite) => suite.root || moments.suiteStarts.emit(suite));
  on<Suite>('suite end', (suite) => suite.root || moments.suiteEnds.emit(suite));
  watchBlockedTests(run, (test) => endTest(test, 'not-run'));
}

/** The most causes of an error whose stacks we clean. They may form a cycle. */
const MAX_CAUSES = 10;

/** Each test is called from our code, and other reporters would print those frames with its error. */
const cleanStacks = shielded((thrown: unknown) => {
  for (let [error, depth] = [thrown, 0]; isObject(error) && depth <= MAX_CAUSES; depth++) {
    // Only the first reader of a stack learns which scripts ran, which spares the report the debugger.
    readStack(error);
    dropOwnFrames(error);
    error = fieldOf(error, 'cause');
  }
});

function speedOf(test: Test): Test['speed'] {
  const duration = test.duration ?? 0;
  if (duration > test.slow()) return 'slow';
  return duration > test.slow() / 2 ? 'medium' : 'fast';
}

/** Finds the tests that a failed hook, --bail or an interruption kept from running. Mocha says nothing of them. */
function watchBlockedTests(run: Run, onBlocked: (test: Test) => void): void {
  const { runner, moments } = run;
  const listed = new Set<Test>();
  const blockedSuites = new Set<Suite | undefined>();
  const listBlockedIn = shielded((suite: Suite) => {
    for (const test of testsIn(suite)) {
      if (test.state || listed.has(definedTest(test)) || !passesFilter(run, test)) continue;
      listed.add(definedTest(test));
      onBlocked(test);
    }
  });
  moments.hookFails.on((hook) => hook.type === 'hook' && blockedSuites.add(hook.parent));
  runner.prependListener('suite end', (suite: Suite) => {
    if (blockedSuites.size === 0 && !(suite._bail && runner.failures > 0)) return;
    blockedSuites.delete(suite);
    listBlockedIn(suite);
  });
  run.atFinish('gather', () => (runner._abort || run.isCutShort) && listBlockedIn(run.root));
}
