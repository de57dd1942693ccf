import type { Failure } from './explanation.js';
import type { Capture, HookFailure, Report, TestResult } from './report.js';

export type Entry = TestResult | HookFailure;

export interface NumberedFailure {
  number: number;
  titlePath: string[];
  file: string;
  isHook: boolean;
  failure: Failure;
  captures?: Capture[];
}

export const isTest = (entry: Entry): entry is TestResult => 'state' in entry;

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

export function failuresOfEntry(entry: Entry): Failure[] {
  return entry.failure ? [entry.failure, ...((isTest(entry) && entry.laterFailures) || [])] : [];
}

export function numbered(number: number, entry: Entry, failure: Failure): NumberedFailure {
  const { titlePath, file } = entry;
  return {
    number,
    titlePath,
    file,
    isHook: !isTest(entry),
    failure,
    // This is a getter because captures are saved after the failure has been numbered.
    get captures() {
      return entry.captures;
    },
  };
}

export function failuresOf(report: Report): NumberedFailure[] {
  const failures: NumberedFailure[] = [];
  for (const entry of entriesOf(report)) {
    for (const failure of failuresOfEntry(entry))
      failures.push(numbered(failures.length + 1, entry, failure));
  }
  return failures;
}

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
