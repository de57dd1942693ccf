import { watchParallelBail } from '../../adapters/mocha/bail.js';
import type { Run } from '../../adapters/mocha/run.js';
import { onDemand } from '../../platform/modules.js';
import type { Feature } from '../feature.js';

const choosing = onDemand<typeof import('./choose.js')>('#only-failed');

/** The reporter and the hooks each bring the feature into a run, and either is enough. */
const started = new WeakSet<Run>();

function start(run: Run): void {
  const { onlyFailed: file, rerun } = run.options;
  // A printed command names its test, whatever the configuration says.
  if (!file || rerun || started.has(run)) return;
  started.add(run);
  choosing().runOnlyFailed(run, file);
}

/** Runs only what did not pass in a saved report. */
export const onlyFailed: Feature = {
  inReporter(run) {
    // Any report may be the input of a later run, which must know that tests are missing from it.
    watchParallelBail(run);
    start(run);
  },
  inMain: start,
  inTests: start,
};
