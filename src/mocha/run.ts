import { resolve } from 'node:path';
import type { CaptureStore } from '../capture/store.js';
import type { Options } from '../options/options.js';
import { resolveOptions } from '../options/resolve.js';
import { reasonOf } from '../platform/errors.js';
import { complain, host } from '../platform/host.js';
import { emptyRunCaches } from '../platform/per-run.js';
import { shared } from '../platform/shared.js';
import type { RunEvent } from '../report/events.js';
import type { TestResult } from '../report/report.js';
import { claimPackagesOf } from '../sources/packages.js';
import type { MochaOptions, Runner, Suite, Test } from './internals.js';

/** One run of Mocha in one process, which the hooks and the reporter share. */
export class Run {
  readonly runner: Runner;
  readonly root: Suite;
  readonly mochaOptions: MochaOptions;
  readonly options: Options;
  readonly specs: string[];
  readonly isWorker: boolean;
  /** Whether our reporter shows this run. Without it, nothing is explained. */
  readonly isReported: boolean;

  /** What the hooks counted in the test that has just ended, until its result is recorded. */
  counts: (Pick<TestResult, 'assertions' | 'checks' | 'warnings'> & { test: Test }) | undefined;
  /** All tests as they were defined, kept where `.only` is about to drop some. */
  unfiltered: Test[] | undefined;
  /** Holds Mocha back after a test, before its `afterEach` hooks. */
  afterTest: ((test: Test, error: unknown) => Promise<void> | undefined) | undefined;
  /** Present once pages are being captured. */
  captureStore: CaptureStore | undefined;
  /** True while the main process passes over Mocha's copy of events that a worker has recorded already. */
  isReplaying = false;
  hasFailedHook = false;
  isFinished = false;

  readonly #listeners: ((event: RunEvent) => void)[] = [];
  readonly #finishers = { gather: [] as (() => void)[], settle: [] as (() => void)[] };
  readonly #parts = new Map<string, unknown>();

  constructor(runner: Runner, mochaOptions: MochaOptions) {
    this.runner = runner;
    this.root = runner.suite;
    this.mochaOptions = mochaOptions;
    this.isWorker = mochaOptions.isWorker === true;
    this.isReported = mochaOptions.lucidReporter === true;
    this.specs = (mochaOptions.files ?? []).map((file) => resolve(host.cwd, file));
    this.options = resolveOptions({
      reporterOptions: mochaOptions.reporterOption ?? {},
      env: process.env,
      isOurReporter: this.isReported,
      quiet: this.isWorker,
    });
    emptyRunCaches();
    claimPackagesOf(this.specs);
    // Ahead of every reporter, and of Mocha's reading of the exit code.
    runner.prependListener('end', () => this.finish());
  }

  /** Sets a part of the product up once for this run. */
  part<Part>(name: string, start: (run: Run) => Part): Part {
    if (!this.#parts.has(name)) this.#parts.set(name, start(this));
    return this.#parts.get(name) as Part;
  }

  listen(listener: (event: RunEvent) => void): void {
    this.#listeners.push(listener);
  }

  emit(event: RunEvent): void {
    for (const listener of this.#listeners) listener(event);
  }

  /** All that `gather` emits is there when `settle` runs. */
  atFinish(stage: 'gather' | 'settle', finisher: () => void): void {
    this.#finishers[stage].push(finisher);
  }

  finish(): void {
    if (this.isFinished) return;
    this.isFinished = true;
    for (const finisher of [...this.#finishers.gather, ...this.#finishers.settle]) {
      try {
        finisher();
      } catch (error) {
        this.fault(reasonOf(error));
      }
    }
  }

  /** Something that the user asked for could not be done. */
  fault(reason: string): void {
    complain(reason);
    this.runner.failures++;
  }
}

const runs = shared('runs', () => new WeakMap<Runner, Run>());

export function runOf(runner: Runner, mochaOptions: MochaOptions): Run {
  let run = runs.get(runner);
  if (!run) runs.set(runner, (run = new Run(runner, mochaOptions)));
  return run;
}
