import type { MochaOptions, Runner } from './adapters/mocha/mocha-internals.js';
import type { Reporting } from './features/reporting/index.js';
import { guardReports, OUR_REPORTER } from './features/reporting/old-reports.js';
import { startReporter } from './setup.js';

guardReports();

/** The reporter: `mocha --reporter mocha-lucid`, or `new Mocha({ reporter })`. */
export default class Reporter {
  readonly #reporting: Reporting;

  constructor(runner: object, options: object = {}) {
    this.#reporting = startReporter(runner as Runner, options as MochaOptions);
  }

  /** Mocha calls this last. A report that could not be written counts as a failure. */
  done(failures: number, exit?: (failures: number) => void): void {
    exit?.(failures + this.#reporting.close(failures));
  }
}

Object.assign(Reporter, { [OUR_REPORTER]: true });
