/** What `mocha-lucid why` asks of one run of Mocha. An empty plan runs all tests. */
export interface TrialPlan {
  /** The ids of the tests to run. */
  ids?: string[];
  /** The specs not to load. */
  skipped?: string[];
  seed?: number;
}

/** Names the folder of the plan's file. With `-O` in its place, Mocha may drop the project's reporter options. */
export const TRIAL_VARIABLE = 'LUCID_TRIAL';
export const PLAN_FILE = 'plan.json';
