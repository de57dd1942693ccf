import type { Entry } from '../../report/order.js';

/** What is printed while the tests run. */
export interface View {
  suite?(titlePath: string[]): void;
  /** `number` is that of its failure. */
  entry(entry: Entry, number: number | undefined): void;
  /** Leaves the cursor at the start of an empty line. */
  end(): void;
}
