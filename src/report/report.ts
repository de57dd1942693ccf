import type { Failure, Location } from './explanation.js';
import { FIRST_KINDS, type Warning } from './warning-kinds.js';

/** The newest version of the saved format. */
export const REPORT_VERSION = 2;

export const TEST_STATES = ['passed', 'failed', 'pending', 'not-run'] as const;

/** The saved files of a page capture. */
export interface Capture {
  html?: string;
  screenshot?: string;
  /** Why the HTML or the screenshot is missing. */
  note?: string;
}

export interface TestResult {
  /** What the `rerun` option takes. It is absent from a browser, and from a worker without the hooks. */
  id?: string;
  titlePath: string[];
  file: string;
  state: (typeof TEST_STATES)[number];
  duration: number;
  /** Absent for a fast test. */
  speed?: 'medium' | 'slow';
  assertions: number;
  /** The assertions of libraries other than Chai. Plans do not count them. */
  otherAssertions?: number;
  checks: number;
  warnings: Warning[];
  failure?: Failure;
  /** Further failures of a test that had already ended, such as a second `done()` or a leaked global. */
  laterFailures?: Failure[];
  /** The failures of the attempts before the last. */
  retries?: Failure[];
  captures?: Capture[];
}

/** A failed hook, or an error outside any test. */
export interface HookFailure {
  titlePath: string[];
  file: string;
  /** The number of tests in the report that ran before this failure. */
  position: number;
  failure: Failure;
  captures?: Capture[];
}

/** A capture that the user's own code collected. */
export interface CollectedCapture extends Capture {
  description: string;
  stack: string;
  failed: boolean;
}

export interface SnapshotSummary {
  matched: number;
  written: number;
  updated: number;
  removed: number;
  obsolete: { title: string; location: Location }[];
  notes: string[];
}

/** The time of one suite's own tests in one file, with their hooks and retries. */
export interface SuiteTime {
  titlePath: string[];
  file: string;
  start: string;
  duration: number;
}

/** The time of all calls of one hook. */
export interface HookTime {
  titlePath: string[];
  /** Empty for a hook outside any suite. */
  file: string;
  calls: number;
  duration: number;
}

/** One part of a run that the `shard` option has split. */
export interface Shard {
  index: number;
  count: number;
  /** How many specs the part has. */
  specs: number;
  /** A hash of all parts' specs. Only shards with the same hash add up to a whole run. */
  split: string;
  seed?: number;
}

export interface Stats {
  tests: number;
  passes: number;
  failures: number;
  pending: number;
  assertions: number;
  otherAssertions?: number;
  duration: number;
}

export interface Report {
  version: 1 | typeof REPORT_VERSION;
  start?: string;
  /** The folder that all paths are relative to, from the repository's root. */
  folder?: string;
  /** True if Mocha listed the tests as passed without executing them. */
  dryRun?: boolean;
  /** Whether assertions were counted. It is false if the root hooks were not loaded, and counts of 0 mean nothing. */
  counted: boolean;
  /** Why the run ended early. */
  incomplete?: string;
  /** Present if the order was random. */
  seed?: number;
  shards?: Shard[];
  /** All specs that the run was given, also those that it did not reach or left to other shards. */
  specs?: string[];
  /** How many of the slowest tests and hooks to list. */
  slowest?: number;
  /** The `mocha-lucid why` command for this run's failures. */
  why?: string;
  stats: Stats;
  tests: TestResult[];
  hookFailures: HookFailure[];
  /** The warnings that belong to no test. */
  warnings?: Warning[];
  suites?: SuiteTime[];
  /** The hooks that took any time, and those outside any suite. */
  hooks?: HookTime[];
  snapshots?: SnapshotSummary;
  captures?: CollectedCapture[];
}

/** The assertions of a test or a run, of all libraries. */
export const allAssertions = ({ assertions, otherAssertions = 0 }: TestResult | Stats): number =>
  assertions + otherAssertions;

/**
 * The oldest format version whose readers accept a report. They skip unknown fields, but refuse unknown warning
 * kinds.
 */
export function versionOf({ tests }: Report): Report['version'] {
  const known = new Set<string>(FIRST_KINDS);
  return tests.every(({ warnings }) => warnings.every(({ kind }) => known.has(kind))) ? 1 : REPORT_VERSION;
}
