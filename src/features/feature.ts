import type { ChaiModule } from '../adapters/chai/chai-internals.js';
import type { Run } from '../adapters/mocha/run.js';
import type { SpecChoice } from '../adapters/mocha/spec-choice.js';
import { Guard } from '../platform/guard.js';

/** A part of the product. It subscribes to the moments of a run, and knows no other feature. */
export interface Feature {
  /** Called as the hooks load, before any spec does. */
  atLoad?(): void;
  /** Called once for each copy of Chai. */
  withChai?(chai: ChaiModule): void;
  /** Called in the main process before the specs load, to choose and order them. An error stops the run. */
  withSpecs?(choice: SpecChoice): void;
  /** Called first for each run in every process, if the hooks or our reporter are there. */
  inEvery?(run: Run): void;
  /** Called for each run in the process that executes the tests: the only process, or a worker. */
  inTests?(run: Run): void;
  /** Called for each run in the main process. Only that process writes files, so that workers never clash. */
  inMain?(run: Run): void;
  /** Called in the main process for each run that our reporter shows. It does not need the hooks to be loaded. */
  inReporter?(run: Run): void;
}

/** Marks a feature that a run can do without. If any of its code throws, it goes off, and one line names `what`. */
export function observer(what: string, feature: Feature): Feature {
  const guards = new WeakMap<Run, Guard>();
  const under = (start: (run: Run) => unknown) => (run: Run) => {
    if (!guards.has(run)) guards.set(run, new Guard(what));
    guards.get(run)?.register(() => start(run));
  };
  return {
    atLoad: () => new Guard(what).register(() => feature.atLoad?.()),
    withChai: (chai) => new Guard(what).register(() => feature.withChai?.(chai)),
    inEvery: under((run) => feature.inEvery?.(run)),
    inTests: under((run) => feature.inTests?.(run)),
    inMain: under((run) => feature.inMain?.(run)),
    inReporter: under((run) => feature.inReporter?.(run)),
  };
}
