import { guarded } from '../../platform/guard.js';
import { libraries } from '../../platform/libraries.js';
import { reportPath } from '../../platform/paths.js';
import { onDelayedStart, definedTest, suitesIn, type Suite, type Test } from './mocha-internals.js';

/** A short hash of plain data, which is the same on every machine. */
export const hashOf = (data: unknown): string =>
  libraries.crypto().createHash('sha256').update(JSON.stringify(data)).digest('hex').slice(0, 10);

/** The id of a suite, or of a test. `twins` is the number of earlier tests in the file with the same titles. */
export const idFor = (file: string, titlePath: string[], twins?: number): string =>
  hashOf([file, titlePath, twins]);

/** A run's suites and tests in the order in which they were written, whatever `.only` drops or a feature moves. */
export class WrittenTests {
  readonly #root: Suite;
  readonly #kept = new Map<Suite, Pick<Suite, 'tests' | 'suites'>>();
  readonly #twins = new Map<Test, number>();

  constructor(root: Suite) {
    this.#root = root;
  }

  /** Remembers the tests before `.only` drops any: now, and when `--delay` has passed. */
  watchOnly(): void {
    const remember = guarded(() => this.#root.hasOnly() && this.remember());
    remember();
    onDelayedStart(this.#root, remember);
  }

  /** Remembers what each suite holds. Call it before tests are dropped or moved. */
  remember(): void {
    for (const suite of suitesIn(this.#root))
      this.#kept.set(suite, { tests: this.#testsOf(suite), suites: this.#suitesOf(suite) });
  }

  suites(from = this.#root): Suite[] {
    return [from, ...this.#suitesOf(from).flatMap((suite) => this.suites(suite))];
  }

  tests(): Test[] {
    return this.suites().flatMap((suite) => this.#testsOf(suite));
  }

  /** The id of a test, or of the test that a retry repeats. */
  idOf(attempt: Test): string {
    const test = definedTest(attempt);
    if (!this.#twins.has(test)) this.#countTwins();
    return idFor(reportPath(test.file ?? ''), test.titlePath(), this.#twins.get(test) ?? 0);
  }

  #countTwins(): void {
    const seen = new Map<string, number>();
    for (const test of this.tests()) {
      const key = JSON.stringify([test.file, test.titlePath()]);
      const twins = seen.get(key) ?? 0;
      seen.set(key, twins + 1);
      this.#twins.set(test, twins);
    }
  }

  #testsOf(suite: Suite): Test[] {
    return [...new Set([...(this.#kept.get(suite)?.tests ?? []), ...suite.tests.map(definedTest)])];
  }

  #suitesOf(suite: Suite): Suite[] {
    return [...new Set([...(this.#kept.get(suite)?.suites ?? []), ...suite.suites])];
  }
}
