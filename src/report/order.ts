import type { Failure } from './explanation.js';
import type { HookFailure, Report, Stats, TestResult } from './report.js';
import type { Warning } from './warning-kinds.js';

export type Entry = TestResult | HookFailure;

/** A failure, with the test or hook that it happened in. */
export interface Failed {
  entry: Entry;
  failure: Failure;
}

export const isTest = (entry: Entry): entry is TestResult => 'state' in entry;

/** The assertions of a test or a run, of all libraries. */
export const allAssertions = ({ assertions, otherAssertions = 0 }: TestResult | Stats): number =>
  assertions + otherAssertions;

/** Tests and failed hooks, in the order they ran. */
export function* entriesOf({ tests, hookFailures }: Report): Iterable<Entry> {
  let next = 0;
  for (const hook of hookFailures) {
    yield* tests.slice(next, hook.position);
    next = Math.max(next, hook.position);
    yield hook;
  }
  yield* tests.slice(next);
}

export const plainFailure = (name: string, message: string): Failure => ({
  name,
  message,
  kind: 'error',
  explanation: [],
  stack: [],
});

export function failuresOfEntry(entry: Entry): Failure[] {
  if (!isTest(entry)) return [entry.failure];
  const { failure, laterFailures = [], state } = entry;
  if (failure) return [failure, ...laterFailures];
  // The saved format lets a test fail without saying how.
  return state === 'failed' ? [plainFailure('Error', 'the report does not say why this test failed')] : [];
}

/** Whether the run failed. The exit code of the command and every output ask here, so that they agree. */
export const hasFailed = ({ incomplete, stats, hookFailures, tests }: Report): boolean =>
  Boolean(incomplete) ||
  stats.failures + hookFailures.length > 0 ||
  tests.some((test) => failuresOfEntry(test).length > 0);

/** Entries with the same key belong to the same suite of the same file. */
export const suiteKey = (file: string, suiteTitles: string[]): string => JSON.stringify([file, suiteTitles]);

export const failuresOf = (report: Report): Failed[] =>
  [...entriesOf(report)].flatMap((entry) => failuresOfEntry(entry).map((failure) => ({ entry, failure })));

/** A warning, with its test and that test's position if it belongs to one. */
export type ListedWarning = Warning & { test?: TestResult; index?: number };

export const warningsOf = ({ tests, warnings = [] }: Report): ListedWarning[] => [
  ...tests.flatMap((test, index) => test.warnings.map((warning) => ({ ...warning, test, index }))),
  ...warnings,
];

/** Sorts the report of a parallel run into the order of a serial run. */
export function inFileOrder(report: Report, files: string[]): Report {
  const ranks = new Map(files.map((file, rank) => [file, rank]));
  let rank = 0;
  const ranked = Array.from(entriesOf(report), (entry) => {
    // A test that a shared module defines has a file that is no spec, so it takes the rank of the entry before it.
    rank = ranks.get(entry.file) ?? rank;
    // Mocha runs the tests outside any suite first, whatever their file.
    return { entry, rank: isTest(entry) && entry.titlePath.length === 1 ? rank : files.length + rank };
  });
  const sorted: Report = { ...report, tests: [], hookFailures: [] };
  for (const { entry } of ranked.toSorted((a, b) => a.rank - b.rank)) {
    if (isTest(entry)) sorted.tests.push(entry);
    else sorted.hookFailures.push({ ...entry, position: sorted.tests.length });
  }
  return sorted;
}
