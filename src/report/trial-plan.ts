/** What `mocha-lucid why` asks of one run of Mocha. An empty plan runs all tests. */
export interface TrialPlan {
  /** The ids of the tests to run. */
  ids?: string[];
  /** The specs not to load. */
  skipped?: string[];
  seed?: number;
}

declare module '../platform/process-state.js' {
  interface ProcessState {
    /** Present in a run that `mocha-lucid why` has started. Such a run writes only to `folder`. */
    trial?: TrialPlan & { folder: string };
  }
}

/** Names the folder of the plan's file. With `-O` in its place, Mocha may drop the project's reporter options. */
export const TRIAL_VARIABLE = 'LUCID_TRIAL';
export const PLAN_FILE = 'plan.json';
