import type { Ending } from '../../adapters/mocha/run-moments.js';
import type { Run } from '../../adapters/mocha/run.js';
import type { Attempt } from '../../observe/attempt.js';
import { isObject } from '../../platform/safe-reads.js';
import type { Site } from '../../platform/site.js';
import type { WarningKind } from '../../report/warning-kinds.js';

/** Something that becomes a warning. Without a site, it points at its test or file. */
export interface Suspicion {
  /** Left out for the detector's own kind. */
  kind?: WarningKind;
  site?: Site;
  detail?: string;
  /** Set this for a finding that must not fail its test, whatever the level of its kind. */
  isAdvice?: boolean;
}

/** Warns of a test, during it or at any later time. Where no test is to blame, it takes a spec file. */
export type Warn = (about: Attempt | string | undefined, suspicion: Suspicion) => void;

/** Watches a run for one kind of warning. It may return a function, which is called as each test passes. */
export type Detector = (run: Run, warn: Warn) => ((ending: Ending) => void) | void;

const marks = new WeakMap<object, { isShown?: boolean }>();

/** Says whether a warning shows an error, which `unhandled` must not repeat. It can be kept after the error is collected. */
export const markOf = (error: unknown): { isShown?: boolean } =>
  (isObject(error) && (marks.get(error) ?? marks.set(error, {}).get(error))) || {};
