import { OUR_REPORTER } from './adapters/mocha/launches.js';
import type { MochaOptions, Runner } from './adapters/mocha/mocha-internals.js';
import type { Reporting } from './features/reporting/index.js';
import { guardReports } from './features/reporting/old-reports.js';
import { startReporter } from './setup.js';

guardReports();

/** The type of one of the runner's fields. It comes from the runner, so that these types need no @types/mocha. */
type Field<Holder, Key extends string> = Holder extends { [Name in Key]?: infer Value }
  ? NonNullable<Value>
  : never;

/** The reporter: `mocha --reporter mocha-lucid`, or `new Mocha({ reporter })`. It has the members of Mocha's `Base`. */
export default class Reporter<MochaRunner extends object = object> {
  readonly runner: MochaRunner;
  readonly stats: Field<MochaRunner, 'stats'>;
  /** The tests and hooks that failed. */
  readonly failures: Field<MochaRunner, 'test'>[] = [];
  readonly #reporting: Reporting;

  constructor(runner: MochaRunner, options: object = {}) {
    const known = runner as Runner;
    this.#reporting = startReporter(known, options as MochaOptions);
    this.runner = runner;
    this.stats = known.stats as unknown as typeof this.stats;
    known.on('fail', (runnable: Field<MochaRunner, 'test'>) => this.failures.push(runnable));
  }

  /** Prints the summary and the failures, unless that was done. */
  epilogue(): void {
    this.#reporting.publish();
  }

  /** Mocha calls this last. A report that could not be written counts as a failure. */
  done(failures: number, exit?: (failures: number) => void): void {
    exit?.(failures + this.#reporting.close(failures));
  }
}

Object.assign(Reporter, { [OUR_REPORTER]: true });
