import { addConfiguration } from '../../options/resolve.js';
import { readText } from '../../platform/files.js';
import { currentEnv } from '../../platform/host.js';
import { join, reportPath } from '../../platform/paths.js';
import { processState } from '../../platform/process-state.js';
import { PLAN_FILE, TRIAL_VARIABLE, type TrialPlan } from '../../report/trial-plan.js';
import type { Feature } from '../feature.js';

/** A plan of a million ids has 13 megabytes. */
const MAX_MEGABYTES = 64;

/** Runs the specs and tests that `mocha-lucid why` asks for. A file names them, since they can be thousands. */
export const trial: Feature = {
  atLoad() {
    const folder = currentEnv()[TRIAL_VARIABLE];
    if (!folder) return;
    // A Mocha that a test starts must not take itself for the trial.
    delete currentEnv()[TRIAL_VARIABLE];
    const plan = JSON.parse(readText(join(folder, PLAN_FILE), MAX_MEGABYTES)) as TrialPlan;
    processState.trial = { ...plan, folder };
    addConfiguration({ seed: plan.seed });
  },

  withSpecs(choice) {
    const skipped = new Set(processState.trial?.skipped);
    if (skipped.size > 0) choice.specs = choice.specs.filter((spec) => !skipped.has(reportPath(spec)));
  },

  inEvery({ moments, written }) {
    if (!processState.trial?.ids) return;
    const wanted = new Set(processState.trial.ids);
    moments.testsAreCollected.on((choice) =>
      choice.runOnly(choice.tests().filter((test) => wanted.has(written.idOf(test)))),
    );
  },
};
