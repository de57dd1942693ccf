import type { Options } from '../../options/options.js';
import { addConfiguration } from '../../options/resolve.js';
import { readText } from '../../platform/files.js';
import { currentEnv } from '../../platform/host.js';
import { join, reportPath } from '../../platform/paths.js';
import { PLAN_FILE, TRIAL_VARIABLE, type TrialPlan } from '../../report/trial-plan.js';
import type { Feature } from '../feature.js';

/** A plan of a million ids has 13 megabytes. */
const MAX_MEGABYTES = 64;

const planOf = ({ trial }: Pick<Options, 'trial'>): TrialPlan =>
  trial ? (JSON.parse(readText(join(trial, PLAN_FILE), MAX_MEGABYTES)) as TrialPlan) : {};

/** Runs the specs and tests that `mocha-lucid why` asks for. A file names them, since they can be thousands. */
export const trial: Feature = {
  atLoad() {
    const folder = currentEnv()[TRIAL_VARIABLE];
    if (!folder) return;
    // A Mocha that a test starts must not take itself for the trial.
    delete currentEnv()[TRIAL_VARIABLE];
    addConfiguration({ trial: folder, seed: planOf({ trial: folder }).seed });
  },

  withSpecs(choice) {
    const skipped = new Set(planOf(choice.options).skipped);
    if (skipped.size > 0) choice.specs = choice.specs.filter((spec) => !skipped.has(reportPath(spec)));
  },

  inEvery({ options, moments, written }) {
    const { ids } = planOf(options);
    if (!ids) return;
    const wanted = new Set(ids);
    moments.testsAreCollected.on((choice) =>
      choice.runOnly(choice.tests().filter((test) => wanted.has(written.idOf(test)))),
    );
  },
};
