import type { Entry } from '../../report/order.js';

/** What is printed while the tests run. */
export interface View {
  suite?(titlePath: string[]): void;
  /** Prints a test or a failed hook. `number` is its position in the list of failures, if it failed. */
  entry(entry: Entry, number: number | undefined): void;
  /** Leaves the cursor at the start of an empty line. */
  end(): void;
}
