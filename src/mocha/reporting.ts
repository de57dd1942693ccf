import { reasonOf, textOf } from '../platform/errors.js';
import { complain, host, now, reportPath } from '../platform/host.js';
import { load } from '../platform/load.js';
import { Terminal } from '../render/terminal/terminal.js';
import { Collector } from '../report/collector.js';
import type { RunEvent } from '../report/events.js';
import { inFileOrder } from '../report/order.js';
import { receiveFromWorkers } from './channel.js';
import type { MochaOptions, Runnable, Runner } from './internals.js';
import { watchInterruptions } from './interruptions.js';
import { record } from './recorder.js';
import { runOf, type Run } from './run.js';

/** The reporter's work: events in, the terminal and the files out, however the run ends. */
export class Reporting {
  readonly #run: Run;
  readonly #collector = new Collector();
  readonly #terminal: Terminal;
  readonly #stopWatching: () => void;
  /** For the day that our own code fails. */
  readonly #originals: string[] = [];
  #startedAt = now();
  #isClosed = false;
  #isBroken = false;
  #unwritten = 0;

  constructor(runner: Runner, mochaOptions: MochaOptions) {
    mochaOptions.lucidReporter = true;
    const run = (this.#run = runOf(runner, mochaOptions));
    const isParallel = runner.isParallelMode();
    this.#terminal = new Terminal({
      view: run.options.view,
      color: mochaOptions.color,
      inlineDiffs: mochaOptions.inlineDiffs === true,
      total: () => (isParallel ? undefined : runner.total),
    });
    run.part('recorder', record);
    if (isParallel) run.part('workers', receiveFromWorkers);
    run.listen((event) => this.#guarded(() => this.#hear(event)));
    runner.once('start', () => {
      this.#startedAt = now();
      this.#collector.report.start = new host.Date().toISOString();
    });
    runner.on('fail', (runnable: Runnable, error: unknown) => {
      this.#originals.push(`${runnable.fullTitle()}\n${textOf(error, 'stack') ?? reasonOf(error)}\n`);
    });
    // For each worker that died, a parallel runner ends once more.
    if (!isParallel) runner.once('end', () => this.close());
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
    // At once: if this assertion fails, the process dies without an exit event.
    this.#terminal.showAfterEnd(test, event.warning);
    this.#writeFiles(false);
  }

  #cutShort(reason: string, isFinal: boolean): void {
    const { report } = this.#collector;
    const running = this.#run.runner.currentRunnable?.fullTitle();
    const where = running ? `, in "${running}"` : '';
    if (isFinal) {
      this.#run.emit({ kind: 'incomplete', reason: reason + where });
      this.#run.finish();
      if (this.close() > 0) process.exitCode ||= 1;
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
    this.#guarded(() => this.#terminal.end(report));
    if (this.#isBroken) host.writeError(this.#originals.join('\n'));
    this.#writeFiles(true);
  }

  #writeFiles(isFirstTime: boolean): void {
    const { options, runner, specs, captureStore } = this.#run;
    const github = options.github && isFirstTime;
    if (!(options.json ?? options.junit ?? options.html ?? captureStore) && !github) return;
    const { report } = this.#collector;
    let faults: string[];
    try {
      const ordered = runner.isParallelMode() ? inFileOrder(report, specs.map(reportPath)) : report;
      faults = load('#outputs').writeOutputs(ordered, { ...options, github, captureStore });
    } catch (error) {
      faults = [`cannot write the reports: ${reasonOf(error)}`];
    }
    for (const fault of faults) complain(fault);
    this.#unwritten = faults.length;
  }

  /** Mocha exits with 0 when a reporter throws. */
  #guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!this.#isBroken) complain(`the reporter failed; failures follow as they are: ${reasonOf(error)}`);
      this.#isBroken = true;
    }
  }
}
