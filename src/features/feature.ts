import type { ChaiModule } from '../adapters/chai/chai-internals.js';
import type { Run } from '../adapters/mocha/run.js';

/** A part of the product. It subscribes to the moments of a run, and knows no other feature. */
export interface Feature {
  /** Called as the hooks load, before any spec does. */
  atLoad?(): void;
  /** Called once for each copy of Chai. */
  withChai?(chai: ChaiModule): void;
  /** Called for each run in the process that executes the tests: the only process, or a worker. */
  inTests?(run: Run): void;
  /** Called for each run in the main process. Only that process writes files, so that workers never clash. */
  inMain?(run: Run): void;
  /** Called in the main process for each run that our reporter shows. It does not need the hooks to be loaded. */
  inReporter?(run: Run): void;
}
