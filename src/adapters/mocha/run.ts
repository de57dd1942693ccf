import { CheckMoments, observed } from '../../observe/attempt.js';
import { wantsFiles } from '../../options/file-outputs.js';
import type { Options } from '../../options/options.js';
import { reporterOptionsIn } from '../../options/reporter-options.js';
import { resolveOptions } from '../../options/resolve.js';
import { currentGuard } from '../../platform/guard.js';
import { complain, currentEnv } from '../../platform/host.js';
import { libraries } from '../../platform/libraries.js';
import { Moment } from '../../platform/moment.js';
import { absolutePath } from '../../platform/paths.js';
import { failProcess } from '../../platform/process-end.js';
import { processState } from '../../platform/process-state.js';
import { reasonOf } from '../../platform/safe-reads.js';
import { withoutStubs } from '../../platform/stubs.js';
import type { RunEvent } from '../../report/events.js';
import type { MochaOptions, Runner, Suite, Test } from './mocha-internals.js';
import { RunMoments } from './run-moments.js';
import { WrittenTests } from './written-tests.js';

/** A new seed is below this, so that it is easy to type. */
const SEEDS = 1_000_000;

/** The seed of a random order. A new one is kept in Mocha's options, for the workers and the next run of `--watch`. */
export const seedOf = ({ order, seed }: Options, mochaOptions: MochaOptions): number | undefined =>
  order === 'random' ? (seed ?? (mochaOptions.lucidSeed ??= libraries.crypto().randomInt(SEEDS))) : undefined;

/** One run of Mocha in one process, as the features see it. The hooks and the reporter share it. */
export class Run {
  readonly runner: Runner;
  readonly root: Suite;
  readonly mochaOptions: MochaOptions;
  readonly options: Options;
  readonly specs: string[];
  readonly written: WrittenTests;
  /** Present if the order is random. */
  readonly seed: number | undefined;
  readonly isWorker: boolean;
  /** Whether our reporter shows this run. */
  readonly isReported: boolean;
  /** Whether anyone will read our explanations: in our reporter's output, or in a file that the hooks write. */
  readonly isExplained: boolean;
  readonly moments = new RunMoments();
  readonly checks = new CheckMoments();
  /** Plain data for the main process. What a worker emits is emitted there again. */
  readonly events = new Moment<[event: RunEvent]>();

  /** All tests as they were defined, if a `.only` drops some. */
  testsBeforeOnly: Test[] | undefined;
  /** What Mocha must wait for before it goes on. See `waitFor`. */
  delay: Promise<void> | undefined;
  /** True while the main process passes over Mocha's copy of events that a worker has recorded already. */
  isReplaying = false;
  hasFailedHook = false;
  /** Whether the features' `inEvery`, `inReporter`, `inMain` and `inTests` have been called. */
  readonly started = { inEvery: false, inReporter: false, inMain: false, inTests: false };
  isFinished = false;
  /** True where the process is ending before the run has. */
  isCutShort = false;

  readonly #finishers = { gather: [] as (() => void)[], settle: [] as (() => void)[] };

  constructor(runner: Runner, mochaOptions: MochaOptions) {
    this.runner = runner;
    this.root = runner.suite;
    this.mochaOptions = mochaOptions;
    this.isWorker = mochaOptions.isWorker === true;
    this.isReported = mochaOptions.lucidReporter === true;
    this.specs = (mochaOptions.files ?? []).map(absolutePath);
    this.options = resolveOptions({
      reporterOptions: mochaOptions.lucidOptions ?? reporterOptionsIn(mochaOptions),
      env: currentEnv(),
      isOurReporter: this.isReported || mochaOptions.lucidOptions !== undefined,
      isBuiltInReporter: mochaOptions.lucidBuiltIn,
      quiet: this.isWorker || mochaOptions.lucidPart !== undefined,
    });
    this.written = new WrittenTests(this.root);
    this.seed = seedOf(this.options, mochaOptions);
    this.isExplained = this.isReported || wantsFiles(this.options) || this.options.github;
    // Only Mocha's command sets `_`. A run that a test starts leaves the advice of the outer run as it is.
    if (!observed.moments)
      processState.lacksFlags = !('_' in mochaOptions && this.isReported && !mochaOptions.lucidOptions);
  }

  /**
   * Runs `finisher` once, however the run ends. All `gather` finishers run first and may emit events, so the `settle`
   * finishers have seen every event.
   */
  atFinish(stage: 'gather' | 'settle', finisher: () => void): void {
    const guard = currentGuard();
    // An observer's fault must not fail the run. It cleans up even if it is off.
    this.#finishers[stage].push(guard.observer ? () => guard.tries(finisher) : finisher);
  }

  /** Makes Mocha wait for `work`, after the test or the hooks that have just run. */
  waitFor(work: Promise<unknown>): void {
    this.delay = Promise.all([this.delay, work]).then(() => undefined);
  }

  finish(): void {
    if (this.isFinished) return;
    this.isFinished = true;
    for (const finisher of [...this.#finishers.gather, ...this.#finishers.settle]) {
      try {
        withoutStubs(finisher);
      } catch (error) {
        this.fault(reasonOf(error));
      }
    }
  }

  /** Fails the run: for something that the user asked for and we could not do, or for what its tests did. */
  fault(reason: string, { isOfTests = false } = {}): void {
    complain(isOfTests ? `the run fails: ${reason}` : reason);
    this.events.emit({ kind: 'incomplete', reason });
    this.runner.failures++;
    // Mocha reads its count of failures as it stops. Its flag excuses what the tests did, and no other fault.
    const isTooLate = this.runner.state === 'stopped' && !this.isWorker;
    if (this.mochaOptions['pass-on-failing-test-suite'] ? !isOfTests : isTooLate) failProcess();
  }
}
