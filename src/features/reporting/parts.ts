import { createJournalFolder } from '../../adapters/mocha/journals.js';
import { spelled } from '../../options/advice.js';
import type { Options } from '../../options/options.js';
import { resolveOptions } from '../../options/resolve.js';
import { exists } from '../../platform/files.js';
import { complain, now } from '../../platform/host.js';
import { join } from '../../platform/paths.js';
import { failProcess, onExit } from '../../platform/process-end.js';
import { processState } from '../../platform/process-state.js';
import { reasonOf, setupError } from '../../platform/safe-reads.js';
import { withRealFs } from '../../platform/stubs.js';
import { writeOutputs } from '../../render/outputs.js';
import { Terminal } from '../../render/terminal/terminal.js';
import { emptyReport } from '../../report/collector.js';
import { mergeReports } from '../../report/merge.js';
import { hasFailed } from '../../report/order.js';
import { readReport } from '../../report/read.js';
import type { Report } from '../../report/report.js';
import { replaceOldReports } from './old-reports.js';

/** The file that a worker saves. A worker that is tried again replaces it. */
export const partIn = (folder: string, worker: string): string => join(folder, `${worker}.json`);

/** One report for a tool that runs a Mocha in each of its own workers. Each worker saves its part in a file. */
export class Parts {
  readonly #options: Options;
  readonly folder = createJournalFolder();
  readonly #startedAt = now();
  /** Each worker's id, with the reason that it failed if it did. */
  readonly #workers = new Map<string, string | undefined>();

  constructor(given: Record<string, unknown>) {
    if (!this.folder) throw setupError('cannot make a temporary folder for the results of the workers');
    onExit(() => withRealFs((fs) => fs.rmSync(this.folder, { recursive: true, force: true })));
    processState.lacksFlags = true;
    replaceOldReports({ lucidOptions: given }, true);
    this.#options = resolveOptions({ reporterOptions: given, isOurReporter: true, quiet: false });
  }

  start(worker: string): void {
    this.end(worker, `the worker ${worker} did not end`);
  }

  end(worker: string, failure: string | undefined): void {
    this.#workers.set(worker, failure);
  }

  /** Prints the report and writes the files. `failure` says that the tool fails the run. */
  publish(failure: string | undefined): void {
    const options = this.#options;
    const parts = [...this.#workers].flatMap(([worker, reason]) => this.#partOf(worker, reason) ?? []);
    const report = failedFor(failure, parts.length > 0 ? mergeReports(parts) : emptyReport());
    report.folder = parts.find(({ folder }) => folder)?.folder;
    report.stats.duration = Math.round(now() - this.#startedAt);
    new Terminal({
      view: options.view,
      color: undefined,
      inlineDiffs: false,
      total: () => report.tests.length,
      showAll: { isOn: options.maxDiffSize === 0, option: spelled('maxDiffSize', 0) },
    }).replay(report);
    for (const fault of writeOutputs(report, options)) {
      complain(fault);
      failProcess();
    }
  }

  #partOf(worker: string, failure: string | undefined): Report | undefined {
    const file = partIn(this.folder, worker);
    // A worker whose specs have no test to run starts no Mocha.
    if (!exists(file)) return failure ? failedFor(failure, emptyReport()) : undefined;
    try {
      return failedFor(failure, readReport(file));
    } catch (error) {
      return failedFor(reasonOf(error), emptyReport());
    }
  }
}

const failedFor = (reason: string | undefined, report: Report): Report =>
  reason && !hasFailed(report) ? { ...report, incomplete: reason } : report;
