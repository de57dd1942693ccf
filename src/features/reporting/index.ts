import { isFatal } from '../../adapters/mocha/interruptions.js';
import type { Runnable } from '../../adapters/mocha/mocha-internals.js';
import { Run } from '../../adapters/mocha/run.js';
import { activeRun } from '../../adapters/mocha/runs.js';
import { spelled } from '../../options/advice.js';
import { wantsFiles } from '../../options/file-outputs.js';
import { complain, host, now } from '../../platform/host.js';
import { reportPath } from '../../platform/paths.js';
import { afterExitCode, failProcess, onUncaught } from '../../platform/process-end.js';
import { processState } from '../../platform/process-state.js';
import { reasonOf, textOf } from '../../platform/safe-reads.js';
import { drainStreams } from '../../platform/streams.js';
import { withoutStubs } from '../../platform/stubs.js';
import type { Outputs } from '../../render/outputs.js';
import { plainLines } from '../../render/plain.js';
import { Terminal } from '../../render/terminal/terminal.js';
import { warningLines } from '../../render/terminal/warning-list.js';
import { Collector } from '../../report/collector.js';
import type { RunEvent } from '../../report/events.js';
import { hasFailed, inFileOrder, warningsOf, type ListedWarning } from '../../report/order.js';
import { replaceOldReports, reportFiles } from './old-reports.js';

declare module '../../platform/process-state.js' {
  interface ProcessState {
    /** Stops the last run's watch on the process. Only the last run answers for how the process ends. */
    stopWatchingEnd?: () => void;
  }
}

type Printer = Pick<Terminal, 'show' | 'showAfterEnd' | 'end'>;

function printWarnings(warnings: ListedWarning[]): void {
  // A reporter of JSON ends without a line break.
  if (warnings.length > 0) host.writeError(plainLines([[], ...warningLines(warnings)]));
}

/** Stands in for the terminal report under another reporter, whose JSON, XML or TAP must stay whole. */
const warningsAlone: Printer = {
  show() {},
  showAfterEnd: (test, warning) => printWarnings([{ ...warning, test }]),
  end: (report) => printWarnings(warningsOf(report)),
};

/**
 * Events in, the terminal and the files out, however the run ends. Without our reporter, the standard output belongs
 * to another, and only the warnings are printed, on the standard error.
 */
export class Reporting {
  readonly #run: Run;
  readonly #collector = new Collector();
  readonly #hasReporter: boolean;
  readonly #terminal: Printer | undefined;
  readonly #files: Outputs;
  /** Each failure as Mocha has it, to be printed if our own code fails. */
  readonly #originals: [runnable: Runnable, error: unknown][] = [];
  #startedAt = now();
  /** The tests that Mocha counts as passing, and a warning has failed since. Other reporters need Mocha's own count. */
  #withdrawn = 0;
  #isClosed = false;
  #isBroken = false;
  #isMochaDone: boolean;
  #faults: string[] = [];

  constructor(run: Run, hasReporter: boolean) {
    const { runner, mochaOptions, moments } = (this.#run = run);
    processState.stopWatchingEnd?.();
    this.#hasReporter = hasReporter;
    // Only a reporter hears when Mocha is done.
    this.#isMochaDone = !hasReporter;
    if (mochaOptions.lucidPart) this.#files = { json: mochaOptions.lucidPart };
    else this.#files = hasReporter || !wantsFiles(run.options) ? run.options : reportFiles().filesOf(run);
    replaceOldReports(mochaOptions, hasReporter);
    if (hasReporter) {
      this.#terminal = new Terminal({
        view: run.options.view,
        color: mochaOptions.color,
        inlineDiffs: mochaOptions.inlineDiffs === true,
        total: () => (runner.isParallelMode() ? undefined : runner.total),
        showAll: { isOn: run.options.maxDiffSize === 0, option: spelled('maxDiffSize', 0) },
      });
    } else if (!mochaOptions.lucidPart) this.#terminal = warningsAlone;
    run.events.on((event) => this.#guarded(() => this.#hear(event)));
    moments.runStarts.on(() => {
      this.#startedAt = now();
      this.#collector.report.start = new host.Date().toISOString();
    });
    moments.failureIsCounted.on((runnable, error) => this.#originals.push([runnable, error]));
    moments.runEnds.on(() => this.publish());
    moments.processIsKilled.on((signal) => this.#failAfterEnd(`${signal} ended the process after the tests`));
  }

  /** Takes Mocha's final count of failures. Returns how many files could not be written. */
  close(failures: number): number {
    const run = this.#run;
    this.#isMochaDone = true;
    // Mocha runs no test after a failed global setup, and counts a failed teardown after the summary.
    if (!this.#isClosed && failures > 0)
      run.events.emit({ kind: 'incomplete', reason: 'a global setup failed' });
    run.finish();
    this.publish();
    if (failures > run.runner.failures) this.#failAfterEnd('a global teardown failed');
    run.moments.mochaIsDone.emit();
    return this.#faults.length;
  }

  #hear(event: RunEvent): void {
    const wasGreen = this.#isClosed && this.#isGreen();
    this.#collector.add(event);
    if (event.kind === 'pass-withdrawn') this.#withdrawn++;
    if (!this.#isClosed) {
      // The tests that a run left out as it stopped can be thousands. The summary counts them.
      const isStopping = this.#run.isFinished || this.#run.mochaOptions.bail;
      if (event.kind === 'test' && event.test.state === 'not-run' && isStopping) return;
      return this.#terminal?.show(event, this.#collector);
    }
    if (event.kind === 'warning')
      this.#terminal?.showAfterEnd(this.#collector.testById(event.id), event.warning);
    // Save at once: if a late assertion fails, the process dies without an exit event.
    if (event.kind === 'warning' || event.kind === 'incomplete')
      this.#writeFiles(wasGreen && !this.#isGreen());
  }

  /** Prints the end of the report and writes the files, once. */
  publish(): void {
    if (this.#isClosed) return;
    const { runner, mochaOptions, moments } = this.#run;
    const { report } = this.#collector;
    this.#isClosed = true;
    const { tests, passes, failures, pending } = runner.stats;
    const duration = Math.round(now() - this.#startedAt);
    Object.assign(report.stats, { tests, passes: passes - this.#withdrawn, failures, pending, duration });
    if (runner.failures > 0 && this.#isGreen())
      report.incomplete = mochaOptions.failZero
        ? 'no test ran, and --fail-zero is set'
        : 'Mocha counted a failure';
    this.#guarded(() => moments.reportIsComplete.emit(report));
    this.#guarded(() => withoutStubs(() => this.#terminal?.end(report)));
    for (const [runnable, error] of this.#isBroken && this.#hasReporter ? this.#originals : [])
      host.writeError(`${runnable.fullTitle()}\n${textOf(error, 'stack') ?? reasonOf(error)}\n\n`);
    this.#writeFiles(true);
    for (const fault of this.#faults) complain(fault);
    if (this.#faults[0]) {
      this.#run.events.emit({ kind: 'incomplete', reason: this.#faults[0] });
      if (!this.#hasReporter || mochaOptions['pass-on-failing-test-suite'] || this.#run.isCutShort)
        failProcess();
    }
    // A tool's main process sees for itself how the worker of a part ends.
    if (this.#run.isExplained && !mochaOptions.watch && !mochaOptions.lucidPart && !activeRun())
      this.#watchEnd();
  }

  /** The process can still fail after the summary: in a global teardown, or in what a test left running. */
  #watchEnd(): void {
    const stops = [
      afterExitCode((code) => {
        if (code !== 0) this.#failAfterEnd(`the process exited with code ${code} after the tests`);
        // Mocha 10 and 11 swallow a teardown's error, and never finish.
        else if (!this.#isMochaDone && this.#run.mochaOptions.globalTeardown?.length)
          this.#failAfterEnd('a global teardown failed or never ended');
      }),
      onUncaught((error, handlers) => {
        if (!isFatal(this.#run.runner, handlers)) return;
        drainStreams();
        this.#failAfterEnd(`an error ended the process: ${reasonOf(error)}`);
      }),
    ];
    processState.stopWatchingEnd = () => stops.forEach((stop) => stop());
  }

  #failAfterEnd(reason: string): void {
    if (!this.#isGreen()) return;
    complain(`the run fails: ${reason}`);
    this.#run.events.emit({ kind: 'incomplete', reason });
  }

  #isGreen(): boolean {
    return !hasFailed(this.#collector.report);
  }

  /** GitHub's outputs are appended to, so they are written again only where the verdict has changed. */
  #writeFiles(withGithub: boolean): void {
    const { runner, specs, moments } = this.#run;
    const files = { ...this.#files, github: this.#files.github && withGithub };
    // GitHub reads annotations from both streams.
    const print = this.#hasReporter ? host.writeOutput : host.writeError;
    const faults: string[] = (this.#faults = []);
    try {
      withoutStubs(() => {
        let { report } = this.#collector;
        if (runner.isParallelMode()) report = inFileOrder(report, specs.map(reportPath));
        if (wantsFiles(files) || files.github)
          faults.push(...reportFiles().writeOutputs(report, files, print));
        moments.reportIsSaved.emit(report, faults);
      });
    } catch (error) {
      faults.push(`cannot write the reports: ${reasonOf(error)}`);
    }
  }

  /** Catches our own errors, since Mocha exits with 0 when a reporter throws. */
  #guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!this.#isBroken) complain(`the reporter failed; failures follow as they are: ${reasonOf(error)}`);
      this.#isBroken = true;
    }
  }
}
