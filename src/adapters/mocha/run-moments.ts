import type { Attempt, HookRun } from '../../observe/attempt.js';
import { Moment } from '../../platform/moment.js';
import type { Block, Failure } from '../../report/explanation.js';
import type { Report, TestResult } from '../../report/report.js';
import type { Hook, Runnable, Suite, Test } from './mocha-internals.js';
import type { TestChoice } from './selection.js';

/** The end of a test, before Mocha hears of it. */
export interface Ending {
  readonly test: Test;
  readonly attempt: Attempt;
  /** Whether the test passed by itself. An unmet plan or a warning leaves this true, and a soft miss does not. */
  hasPassed: boolean;
  /** What Mocha will be given. A listener fails the test by setting it. */
  error: unknown;
}

/** Mocha's verdict on a test. The attempt comes only with the first verdict: Mocha can fail a test again. */
export interface Result {
  test: Test;
  state: TestResult['state'];
  thrown?: unknown;
  attempt?: Attempt;
}

export interface Timeout {
  runnable: Runnable;
  scope: Attempt | HookRun;
  error: object;
  /** In milliseconds. */
  limit: number;
  /** True for a test or hook that did end, but too late, and never let the timer fire. */
  hasEnded: boolean;
}

/** What Mocha does in one run. The moments inside a test or a hook happen only where our hooks are loaded. */
export class RunMoments {
  readonly runStarts = new Moment();
  /** Features choose and order the tests, in the process that executes them. It comes first as the run starts. */
  readonly testsAreCollected = new Moment<[choice: TestChoice]>();
  readonly suiteStarts = new Moment<[suite: Suite]>();
  readonly suiteEnds = new Moment<[suite: Suite]>();
  /** Comes before the test's `beforeEach` hooks. */
  readonly attemptIsPrepared = new Moment<[test: Test]>();
  readonly attemptStarts = new Moment<[attempt: Attempt]>();
  readonly attemptEnds = new Moment<[ending: Ending]>();
  readonly testIsRetried = new Moment<[test: Test, thrown: unknown]>();
  readonly testEnds = new Moment<[result: Result]>();
  /** A test's result is about to be sent to the report. A listener may add to it. */
  readonly testIsRecorded = new Moment<[result: TestResult, test: Test]>();
  readonly hookStarts = new Moment<[hook: Hook]>();
  readonly hookPasses = new Moment<[hook: Hook]>();
  /** A hook failed, or an error was thrown outside any test. */
  readonly hookFails = new Moment<[hook: Runnable, thrown: unknown]>();
  /** Comes before the failure that the timeout causes. */
  readonly timesOut = new Moment<[timeout: Timeout]>();
  /** A test or hook that timed out has ended, this long after its start. */
  readonly endsLate = new Moment<[runnable: Runnable, milliseconds: number]>();
  readonly rejectionIsUnhandled = new Moment<[reason: unknown, promise: object]>();
  /** Each failure as Mocha has it, those of workers included. */
  readonly failureIsCounted = new Moment<[runnable: Runnable, error: unknown]>();
  /** An error has been explained, in the test's process. A listener may add `notes`, which follow the explanation. */
  readonly errorIsExplained = new Moment<
    [failure: Omit<Failure, 'explanation'>, thrown: unknown, notes: Block[]]
  >();
  /** A test or a hook has failed, with one error or several. A listener may add `logs`, which come last. */
  readonly logsAreWanted = new Moment<[runnable: Runnable, logs: Block[]]>();
  /** The run has ended, or the process is about to. */
  readonly runEnds = new Moment();
  /** Our reporter is about to print the end of the report. A listener may add to the report. */
  readonly reportIsComplete = new Moment<[report: Report]>();
  /** Mocha has run the global teardown too, and has nothing more to do. */
  readonly mochaIsDone = new Moment();
  /** A signal ends the process after the run, such as in a global teardown. */
  readonly processIsKilled = new Moment<[signal: string]>();
  /** A test has made a snapshot that will be written when the run ends. */
  readonly snapshotIsUnwritten = new Moment();
  /** Our reporter writes its files. A listener may write more, and adds what it could not write to `faults`. */
  readonly reportIsSaved = new Moment<[report: Report, faults: string[]]>();
}
