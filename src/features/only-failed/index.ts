import { watchParallelBail } from '../../adapters/mocha/bail.js';
import { allSpecsOf } from '../../adapters/mocha/spec-choice.js';
import { onDemand } from '../../platform/modules.js';
import type { Feature } from '../feature.js';

const choosing = onDemand<typeof import('./choose.js')>('#only-failed');

/** Runs only what did not pass in a saved report. */
export const onlyFailed: Feature = {
  inEvery: (run) => run.options.onlyFailed && choosing().runOnlyFailed(run, run.options.onlyFailed),
  // Any report may be the input of a later run, which must know what is missing from it.
  inReporter(run) {
    watchParallelBail(run);
    if (!run.options.json) return;
    run.moments.reportIsComplete.on((report) => {
      report.specs = [...allSpecsOf(run.mochaOptions), ...(report.specs ?? [])];
    });
  },
};
