import { failProcess, watchInterruptions } from '../../adapters/mocha/interruptions.js';
import type { Run } from '../../adapters/mocha/run.js';
import { complain, host, now } from '../../platform/host.js';
import { onDemand } from '../../platform/modules.js';
import { reportPath } from '../../platform/paths.js';
import { reasonOf, textOf } from '../../platform/safe-reads.js';
import { Terminal } from '../../render/terminal/terminal.js';
import { Collector } from '../../report/collector.js';
import type { RunEvent } from '../../report/events.js';
import { inFileOrder } from '../../report/order.js';

const outputs = onDemand<typeof import('../../render/outputs.js')>('#outputs');

/** The reporter's work: events in, the terminal and the files out, however the run ends. */
export class Reporting {
  readonly #run: Run;
  readonly #collector = new Collector();
  readonly #terminal: Terminal;
  readonly #stopWatching: () => void;
  /** Each failure as Mocha has it, to be printed if our own code fails. */
  readonly #originals: string[] = [];
  #startedAt = now();
  #isClosed = false;
  #isBroken = false;
  #unwritten = 0;

  constructor(run: Run) {
    const { runner, mochaOptions } = (this.#run = run);
    const isParallel = runner.isParallelMode();
    this.#terminal = new Terminal({
      view: run.options.view,
      color: mochaOptions.color,
      inlineDiffs: mochaOptions.inlineDiffs === true,
      total: () => (isParallel ? undefined : runner.total),
    });
    run.events.on((event) => this.#guarded(() => this.#hear(event)));
    run.moments.runStarts.on(() => {
      this.#startedAt = now();
      this.#collector.report.start = new host.Date().toISOString();
    });
    run.moments.failureIsCounted.on((runnable, error) => {
      this.#originals.push(`${runnable.fullTitle()}\n${textOf(error, 'stack') ?? reasonOf(error)}\n`);
    });
    run.moments.runEnds.on(() => this.close());
    this.#stopWatching = watchInterruptions((reason, isFinal) => this.#cutShort(reason, isFinal), isParallel);
  }

  /** Prints the end and writes the files, once. Returns how many files could not be written. */
  close(): number {
    if (!this.#isClosed) {
      this.#isClosed = true;
      this.#stopWatching();
      this.#publish();
    }
    return this.#unwritten;
  }

  #hear(event: RunEvent): void {
    this.#collector.add(event);
    if (!this.#isClosed) return this.#terminal.show(event, this.#collector);
    const test = event.kind === 'warning' && this.#collector.testById(event.id);
    if (!test) return;
    // Print and save this late warning now: if its assertion fails, the process dies without an exit event.
    this.#terminal.showAfterEnd(test, event.warning);
    this.#writeFiles(false);
  }

  #cutShort(reason: string, isFinal: boolean): void {
    const { report } = this.#collector;
    const running = this.#run.runner.currentRunnable?.fullTitle();
    const where = running ? `, in "${running}"` : '';
    if (isFinal) {
      this.#run.events.emit({ kind: 'incomplete', reason: reason + where });
      this.#run.finish();
      if (this.close() > 0) failProcess();
      return;
    }
    // Another handler decides whether the process ends, and may end it without a word.
    const before = report.incomplete;
    report.incomplete = reason + where;
    this.#publish();
    report.incomplete = before;
  }

  #publish(): void {
    const { report } = this.#collector;
    const { tests, passes, failures, pending } = this.#run.runner.stats;
    Object.assign(report.stats, {
      tests,
      passes,
      failures,
      pending,
      duration: Math.round(now() - this.#startedAt),
    });
    this.#guarded(() => this.#run.moments.reportIsComplete.emit(report));
    this.#guarded(() => this.#terminal.end(report));
    if (this.#isBroken) host.writeError(this.#originals.join('\n'));
    this.#writeFiles(true);
  }

  #writeFiles(isFirstTime: boolean): void {
    const { options, runner, specs, moments } = this.#run;
    const github = options.github && isFirstTime;
    const faults: string[] = [];
    try {
      let { report } = this.#collector;
      if (runner.isParallelMode()) report = inFileOrder(report, specs.map(reportPath));
      if (options.json || options.junit || options.html || github)
        faults.push(...outputs().writeOutputs(report, { ...options, github }));
      moments.reportIsSaved.emit(report, faults);
    } catch (error) {
      faults.push(`cannot write the reports: ${reasonOf(error)}`);
    }
    for (const fault of faults) complain(fault);
    this.#unwritten = faults.length;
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
