import type { Ending } from '../../adapters/mocha/run-moments.js';
import type { Run } from '../../adapters/mocha/run.js';
import type { WarningLevel } from '../../options/options.js';
import type { Site } from '../../platform/site.js';
import { WARNINGS, type WarningKind } from '../../report/warning-kinds.js';

/** Something that becomes a warning, if the user wants its kind. Without a site, it points at the test. */
export interface Suspicion {
  kind: WarningKind;
  site?: Site;
  detail?: string;
  /** Set this for a finding that must not fail its test, whatever the level of its kind. */
  isAdvice?: boolean;
}

/** Watches a run for one kind of warning. The function that it returns is asked at the end of each test. */
export type Detector = (run: Run) => (ending: Ending) => Suspicion[];

/** What the options say to do with a kind of warning. */
export const levelOf = ({ options }: Run, kind: WarningKind): WarningLevel => options[WARNINGS[kind].option];
