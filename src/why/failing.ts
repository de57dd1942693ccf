import { firstLine } from '../platform/safe-reads.js';
import { causesOf } from '../report/causes.js';
import type { Failure } from '../report/explanation.js';
import { isTest, type Entry } from '../report/order.js';
import type { HookFailure, Report, TestResult } from '../report/report.js';
import { locationText } from '../report/spans.js';

/** One failure of the whole run, and how a trial can show it. */
export interface Failing {
  /** The failed test or hook. It is absent if the run itself failed, as when a spec cannot load. */
  entry: Entry | undefined;
  /** The tests that must run to show it. A hook needs one test of its suite. */
  tests: TestResult[];
  failure: Pick<Failure, 'name' | 'message' | 'location'>;
  /** Failures with the same number have one cause in the report. */
  cause: number;
}

/** `other` is a different failure. It is `unclear` if the test did not run, as when the specs cannot load. */
export type Outcome = 'passes' | 'same' | 'other' | 'unclear';

const suiteOf = ({ titlePath }: Entry): string[] => titlePath.slice(0, -1);

const isAround = (hook: HookFailure, test: TestResult): boolean =>
  (suiteOf(hook).length === 0 || hook.file === test.file) &&
  suiteOf(hook).every((title, depth) => title === test.titlePath[depth]);

/** The test that a failed hook kept from running, or else the one that it came after. */
function testsOf(hook: HookFailure, { tests }: Report): TestResult[] {
  const next = tests[hook.position];
  const isBefore = hook.titlePath.at(-1)?.startsWith('"before') && next && isAround(hook, next);
  const test = isBefore ? next : tests.slice(0, hook.position).findLast((each) => each.state !== 'pending');
  return test ? [test] : [];
}

const runFailure = (message: string): Failing['failure'] => ({ name: 'Error', message });

export function failingIn(report: Report): Failing[] {
  // An entry that failed several times counts once.
  const byEntry = new Map<Entry, Failing>();
  for (const [cause, { failures }] of causesOf(report).entries())
    for (const { entry, failure } of failures)
      if (!byEntry.has(entry))
        byEntry.set(entry, {
          entry,
          failure,
          cause,
          tests: isTest(entry) ? [entry] : testsOf(entry, report),
        });
  const all = [...byEntry.values()];
  // The test that ended the process has no result. It is the first that did not run, unless a hook kept it from that.
  const last = report.tests.find(
    (test) => test.state === 'not-run' && !report.hookFailures.some((hook) => isAround(hook, test)),
  );
  if (!report.incomplete || (all.length > 0 && !last)) return all;
  return [
    ...all,
    { entry: undefined, tests: last ? [last] : [], failure: runFailure(report.incomplete), cause: -1 },
  ];
}

/** Ports, times and the copy's path differ from run to run. */
const gistOf = (message: string): string => firstLine(message).replace(/\S*[\\/](?=[^\\/\s]+)|\d+/g, '');

/** What a trial has in the place of a failure: another failure, `passes`, or nothing. */
function resultOf(
  { entry, tests: [test] }: Failing,
  report: Report,
): Failing['failure'] | 'passes' | undefined {
  const result = report.tests.find(({ id }) => id === test?.id);
  const hook = report.hookFailures.find((each) => !test || isAround(each, test));
  if (entry && isTest(entry))
    return result?.state === 'passed' ? 'passes' : (result?.failure ?? hook?.failure);
  if (entry && hook) return hook.failure;
  if (report.incomplete) return entry ? undefined : runFailure(report.incomplete);
  // A hook has passed only if its test got to run.
  return !test || result?.state === 'passed' || result?.state === 'failed' ? 'passes' : undefined;
}

export function outcomeOf(failing: Failing, report: Report | undefined): Outcome {
  const [known, found] = [failing.failure, report && resultOf(failing, report)];
  if (typeof found !== 'object') return found ?? 'unclear';
  const isSamePlace =
    known.location && found.location && locationText(known.location) === locationText(found.location);
  return found.name === known.name && (isSamePlace || gistOf(found.message) === gistOf(known.message))
    ? 'same'
    : 'other';
}
