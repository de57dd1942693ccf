import { watchPluginsWithoutProxy } from './adapters/chai/attach.js';
import type { ChaiModule } from './adapters/chai/chai-internals.js';
import { attachSpecsChai } from './adapters/chai/find-chai.js';
import { watchAttempts } from './adapters/mocha/attempts.js';
import { launches } from './adapters/mocha/launches.js';
import { testsIn, type MochaOptions, type Runner } from './adapters/mocha/mocha-internals.js';
import { watchRejections } from './adapters/mocha/rejections.js';
import { Run } from './adapters/mocha/run.js';
import { activate, runOf } from './adapters/mocha/runs.js';
import { sendToMain } from './adapters/mocha/workers.js';
import { captures } from './features/captures/index.js';
import { counting } from './features/counting/index.js';
import { nothingCounted } from './features/counting/nothing-counted.js';
import { otherLibraries } from './features/counting/other-libraries.js';
import { observer, type Feature } from './features/feature.js';
import { logs } from './features/logs/index.js';
import { onlyFailed } from './features/only-failed/index.js';
import { operands } from './features/operands/index.js';
import { order } from './features/order/index.js';
import { recording } from './features/recording/index.js';
import { Reporting } from './features/reporting/index.js';
import { rerun } from './features/rerun/index.js';
import { shard } from './features/shard/index.js';
import { snapshots } from './features/snapshots/index.js';
import { soft } from './features/soft/index.js';
import { stuck } from './features/stuck/index.js';
import { timing } from './features/timing/index.js';
import { trial } from './features/trial/index.js';
import { warnings } from './features/warnings/index.js';
import { reporterOptionsIn } from './options/reporter-options.js';

const suiteTimes = observer('the times of suites', timing);

/** Every feature that takes part in a run. Each hears a moment after those above it. */
const FEATURES: Feature[] = [
  shard,
  onlyFailed,
  order,
  trial,
  suiteTimes,
  recording,
  soft,
  counting,
  observer('notes on counting', nothingCounted),
  observer('counts of other libraries', otherLibraries),
  observer('warnings', warnings),
  observer('the values behind failures', operands),
  observer('lists of open work', stuck),
  observer('logs', logs),
  snapshots,
  captures,
  rerun,
];

/** The features whose `inReporter` the files and the warnings need, where the hooks run under another reporter. */
const WITHOUT_REPORTER = [onlyFailed, suiteTimes, recording];

launches.onSpecs = (choice) => FEATURES.forEach((feature) => feature.withSpecs?.(choice));

export function loadFeatures(): void {
  for (const feature of FEATURES) feature.atLoad?.();
}

export function extendChai(chai: ChaiModule): void {
  for (const feature of FEATURES) feature.withChai?.(chai);
}

function startEvery(run: Run): void {
  if (run.started.inEvery) return;
  run.started.inEvery = true;
  for (const feature of FEATURES) feature.inEvery?.(run);
}

function startReporting(run: Run, features: Feature[], hasReporter: boolean): Reporting {
  run.started.inReporter = true;
  for (const feature of features) feature.inReporter?.(run);
  return new Reporting(run, hasReporter);
}

function startMain(run: Run): void {
  if (run.started.inMain) return;
  run.started.inMain = true;
  for (const feature of FEATURES) feature.inMain?.(run);
}

/** Connects the adapters and the features for a run that has the hooks. */
export function startRun(run: Run): void {
  startEvery(run);
  // A worker gets `lucidJournals` from our code in the main process. Without that code, it must write its own files.
  if (!run.isWorker || run.mochaOptions.lucidJournals === undefined) {
    if (!run.started.inReporter) startReporting(run, run.isWorker ? [] : WITHOUT_REPORTER, false);
    startMain(run);
  }
  if (run.runner.isParallelMode() || run.started.inTests) return;
  run.started.inTests = true;
  if (run.isWorker) sendToMain(run);
  if (run.root.hasOnly()) run.testsBeforeOnly = testsIn(run.root);
  if (run.mochaOptions.dryRun) return recording.inTests?.(run);
  watchAttempts(run);
  watchRejections(run);
  run.moments.attemptStarts.on(watchPluginsWithoutProxy);
  activate(run);
  for (const feature of FEATURES) feature.inTests?.(run);
}

/** Connects the features for a run that our reporter shows. */
export function startReporter(runner: Runner, given: MochaOptions): Reporting {
  // A reporter of several reporters passes us only our own options, and not Mocha's.
  const mochaOptions = launches.starting?.options ?? given;
  if (mochaOptions !== given) mochaOptions.lucidOptions = reporterOptionsIn(given);
  mochaOptions.lucidReporter = true;
  const run = runOf(runner, mochaOptions);
  startEvery(run);
  const reporting = startReporting(run, FEATURES, true);
  if (runner.isParallelMode()) startMain(run);
  return reporting;
}

/** Runs after the specs have loaded, since they may bring copies of Chai. */
export const findChai = (run: Run): Promise<void> => attachSpecsChai(run.specs, extendChai);
