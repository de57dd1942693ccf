import { watchPluginsWithoutProxy } from './adapters/chai/attach.js';
import type { ChaiModule } from './adapters/chai/chai-internals.js';
import { attachSpecsChai } from './adapters/chai/find-chai.js';
import { watchAttempts } from './adapters/mocha/attempts.js';
import { finishAtExit } from './adapters/mocha/interruptions.js';
import { testsIn, type MochaOptions, type Runner } from './adapters/mocha/mocha-internals.js';
import { Run } from './adapters/mocha/run.js';
import { activate, runOf } from './adapters/mocha/runs.js';
import { sendToMain } from './adapters/mocha/workers.js';
import { captures } from './features/captures/index.js';
import { counting } from './features/counting/index.js';
import type { Feature } from './features/feature.js';
import { operands } from './features/operands/index.js';
import { recording } from './features/recording/index.js';
import { Reporting } from './features/reporting/index.js';
import { rerun } from './features/rerun/index.js';
import { snapshots } from './features/snapshots/index.js';
import { timing } from './features/timing/index.js';
import { warnings } from './features/warnings/index.js';

/** Every feature that takes part in a run. Each hears a moment after those above it. */
const FEATURES: Feature[] = [timing, recording, counting, warnings, operands, snapshots, captures, rerun];

export function extendChai(chai: ChaiModule): void {
  for (const feature of FEATURES) feature.withChai?.(chai);
}

/** Connects the adapters and the features for a run that has the hooks. */
export function startRun(run: Run): void {
  if (run.isWorker) sendToMain(run);
  else {
    finishAtExit(run);
    for (const feature of FEATURES) feature.inMain?.(run);
  }
  if (run.runner.isParallelMode()) return;
  if (run.root.hasOnly()) run.testsBeforeOnly = testsIn(run.root);
  if (run.mochaOptions.dryRun) return recording.inTests?.(run);
  watchAttempts(run);
  run.moments.attemptStarts.on(watchPluginsWithoutProxy);
  activate(run);
  for (const feature of FEATURES) feature.inTests?.(run);
}

/** Connects the features for a run that our reporter shows. */
export function startReporter(runner: Runner, mochaOptions: MochaOptions): Reporting {
  mochaOptions.lucidReporter = true;
  const run = runOf(runner, mochaOptions);
  for (const feature of FEATURES) feature.inReporter?.(run);
  return new Reporting(run);
}

/** Runs after the specs have loaded, since they may bring copies of Chai. */
export async function findChai(run: Run): Promise<void> {
  if (!(await attachSpecsChai(run.specs, extendChai))) run.events.emit({ kind: 'no-chai' });
}
