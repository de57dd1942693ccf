import type { Entry } from '../../report/order.js';

/** What is printed while the tests run. */
export interface View {
  suite?(titlePath: string[]): void;
  /**
   * Prints a test or a failed hook. `number` is its position in the list of failures, if it failed.
   * `others.isLineOpen` says that a test has started to print a line and not yet ended it.
   */
  entry(entry: Entry, number: number | undefined, others: { isLineOpen: boolean }): void;
  /** Ends or erases the line that the view is drawing. It is called before other code writes, and at the end. */
  leaveLine?(): void;
}
