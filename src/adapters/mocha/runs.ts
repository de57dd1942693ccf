import { emptyRunCaches, processState } from '../../platform/process-state.js';
import { claimPackagesOf } from '../../stacks/packages.js';
import { watchInterruptions } from './interruptions.js';
import type { MochaOptions, Runner, Suite } from './mocha-internals.js';
import { watchResults } from './results.js';
import { Run } from './run.js';
import { offerTests } from './selection.js';
import { receiveFromWorkers } from './workers.js';

declare module '../../platform/process-state.js' {
  interface ProcessState {
    runs?: { byRoot: WeakMap<Suite, Run>; active: Run[] };
  }
}

const runs = (processState.runs ??= { byRoot: new WeakMap(), active: [] });

/** The run of a runner. The reporter or the hooks create it, whichever asks first. */
export function runOf(runner: Runner, mochaOptions: MochaOptions): Run {
  const known = runs.byRoot.get(runner.suite);
  if (known?.runner === runner) return known;
  const run = new Run(runner, mochaOptions);
  runs.byRoot.set(run.root, run);
  emptyRunCaches();
  claimPackagesOf(run.specs);
  watchResults(run);
  watchInterruptions(run);
  if (runner.isParallelMode()) receiveFromWorkers(run);
  else offerTests(run);
  return run;
}

export const latestRunOf = (root: Suite): Run | undefined => runs.byRoot.get(root);

/** The run whose tests execute in this process now, if it has the hooks. A test may start another run inside it. */
export const activeRun = (): Run | undefined => runs.active.at(-1);

export function activate(run: Run): void {
  runs.active.push(run);
  run.atFinish('settle', () => void runs.active.splice(runs.active.indexOf(run), 1));
}
