import * as v from 'valibot';
import { count, failure, list, location } from './explanation.js';
import { REPORT_VERSION, WARNING_KINDS } from './warning-kinds.js';

// The format of a report. As in explanation.ts, a run imports only the types. Only the fields that docs/reports.md
// calls required are required.

const zeroUnlessGiven = v.optional(count, 0);
const strings = v.array(v.string());
const titled = { titlePath: strings, file: v.string() };

const warning = v.object({
  kind: v.picklist(WARNING_KINDS),
  location,
  /** What is known of this case, such as the message of the failure that was swallowed. */
  detail: v.optional(v.string()),
});

/** The saved files of a page capture. */
export type Capture = v.InferOutput<typeof capture>;
const capture = v.object({
  html: v.optional(v.string()),
  screenshot: v.optional(v.string()),
  /** Why the HTML or the screenshot is missing. */
  note: v.optional(v.string()),
});

/** A capture that the user's own code collected. */
export type CollectedCapture = v.InferOutput<typeof collected>;
const collected = v.object({
  ...capture.entries,
  description: v.string(),
  stack: v.string(),
  failed: v.boolean(),
});

export type TestResult = v.InferOutput<typeof testSchema>;
export const testSchema = v.object({
  /** What the `rerun` option takes. It is absent from a browser, and from a worker without the hooks. */
  id: v.optional(v.string()),
  titlePath: strings,
  file: v.optional(v.string(), ''),
  state: v.picklist(['passed', 'failed', 'pending', 'not-run']),
  duration: zeroUnlessGiven,
  /** Absent for a fast test. */
  speed: v.optional(v.picklist(['medium', 'slow'])),
  assertions: zeroUnlessGiven,
  /** The assertions of libraries other than Chai. Plans do not count them. */
  otherAssertions: v.optional(count),
  checks: zeroUnlessGiven,
  warnings: list(warning),
  failure: v.optional(failure),
  /** Further failures of a test that had already ended, such as a second `done()` or a leaked global. */
  laterFailures: v.optional(v.array(failure)),
  /** The failures of the attempts before the last. */
  retries: v.optional(v.array(failure)),
  captures: v.optional(v.array(capture)),
});

/** A failed hook, or an error outside any test. */
export type HookFailure = v.InferOutput<typeof hookFailure>;
const hookFailure = v.object({
  ...titled,
  /** The number of tests in the report that ran before this failure. */
  position: count,
  failure,
  captures: v.optional(v.array(capture)),
});

export type SnapshotSummary = v.InferOutput<typeof snapshotSummary>;
const snapshotSummary = v.object({
  matched: count,
  written: count,
  updated: count,
  removed: count,
  obsolete: v.array(v.object({ title: v.string(), location })),
  notes: strings,
});

/** The time of one suite's own tests in one file, with their hooks and retries. */
export type SuiteTime = v.InferOutput<typeof suiteTime>;
const suiteTime = v.object({ ...titled, start: v.string(), duration: count });

/** The time of all calls of one hook. Its file is empty if it is outside any suite. */
export type HookTime = v.InferOutput<typeof hookTime>;
const hookTime = v.object({ ...titled, calls: count, duration: count });

/** One part of a run that the `shard` option has split. */
export type Shard = v.InferOutput<typeof shard>;
const shard = v.object({
  index: count,
  count,
  /** How many specs the part has. */
  specs: count,
  /** A hash of all parts' specs. Only shards with the same hash add up to a whole run. */
  split: v.string(),
  seed: v.optional(count),
});

export type Stats = Report['stats'];
export type Report = v.InferOutput<typeof reportSchema>;
export const reportSchema = v.object({
  version: v.picklist([1, REPORT_VERSION]),
  start: v.optional(v.string()),
  /** The folder that all paths are relative to, from the repository's root. */
  folder: v.optional(v.string()),
  /** True if Mocha listed the tests as passed without executing them. */
  dryRun: v.optional(v.boolean()),
  /** Whether assertions were counted. It is false if the root hooks were not loaded, and counts of 0 mean nothing. */
  counted: v.optional(v.boolean(), true),
  /** Why the run ended early. */
  incomplete: v.optional(v.string()),
  /** The `mocha-lucid why` command for this run's failures. */
  why: v.optional(v.string()),
  /** Present if the order was random. */
  seed: v.optional(count),
  shards: v.optional(v.array(shard)),
  /** All specs that the run was given, also those that it did not reach or left to other shards. */
  specs: v.optional(strings),
  /** How many of the slowest tests and hooks to list. */
  slowest: v.optional(count),
  stats: v.object({
    tests: count,
    passes: count,
    failures: count,
    pending: count,
    assertions: zeroUnlessGiven,
    otherAssertions: v.optional(count),
    duration: zeroUnlessGiven,
  }),
  tests: v.array(testSchema),
  hookFailures: list(hookFailure),
  /** The warnings that belong to no test. */
  warnings: v.optional(v.array(warning)),
  suites: v.optional(v.array(suiteTime)),
  /** The hooks that took any time, and those outside any suite. */
  hooks: v.optional(v.array(hookTime)),
  snapshots: v.optional(snapshotSummary),
  captures: v.optional(v.array(collected)),
});
