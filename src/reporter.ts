import type { MochaOptions, Runner } from './mocha/internals.js';
import { Reporting } from './mocha/reporting.js';

/** The reporter: `mocha --reporter mocha-lucid`, or `new Mocha({ reporter })`. */
export default class Reporter {
  readonly #reporting: Reporting;

  constructor(runner: object, options: object = {}) {
    this.#reporting = new Reporting(runner as Runner, options as MochaOptions);
  }

  /** Mocha calls this last. A report that could not be written counts as a failure. */
  done(failures: number, exit?: (failures: number) => void): void {
    exit?.(failures + this.#reporting.close());
  }
}

// Mocha loads a reporter with `require()`.
export { Reporter as 'module.exports' };
