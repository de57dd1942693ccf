import type { Report, TestResult } from './report.js';

export type Warning = TestResult['warnings'][number];
export type WarningKind = keyof typeof WARNINGS;

/** Each kind of warning, with the option that sets its level. The option table is made from this. */
export const WARNINGS = {
  'no-assertions': {
    option: 'noAssertions',
    label: 'no assertions',
    meaning: 'the test passed without an assertion',
    fix: "Make sure one runs, or call Chai's expect.assertions(0) if none is meant.",
  },
  dangling: {
    option: 'dangling',
    label: 'dangling chain',
    meaning: 'an assertion chain checked nothing',
    fix: 'End it with a matcher, and call the matcher: expect(a).to.equal(b).',
  },
  late: {
    option: 'late',
    label: 'late assertion',
    meaning: 'an assertion ran, or was pending, after its test ended',
    fix: 'Await or return the promise, or call done() after the assertion.',
  },
  swallowed: {
    option: 'swallowed',
    label: 'swallowed failure',
    meaning: 'an assertion failed, but its error never reached Mocha',
    fix: 'Rethrow it, or use .to.throw() or an awaited .to.be.rejected.',
  },
  flaky: {
    option: 'flaky',
    label: 'flaky',
    meaning: 'the test passed only on a retry',
    fix: 'Find what differs between the attempts, starting at this failure.',
  },
  vacuous: {
    option: 'vacuous',
    label: 'vacuous assertion',
    meaning: 'an assertion passes whatever the code does',
    fix: 'Change it as noted, then break the code once to see it fail.',
  },
  'never-run': {
    option: 'neverRun',
    label: 'a test in it is misplaced',
    meaning: 'a test was written, but Mocha does not run it, or not in its place',
    fix: 'Remove any .only, and call it() and describe() directly in describe(), before any await.',
  },
  unhandled: {
    option: 'unhandled',
    label: 'unhandled rejection',
    meaning: 'a promise was rejected, and nothing handled it',
    fix: 'Await or return the promise, or catch its error.',
  },
  uncounted: {
    option: 'noAssertions',
    label: 'uncounted library',
    meaning: 'tests seem to check with a library that is not counted',
    fix: 'To count it, call countAssertion() of mocha-lucid/hooks with each check.',
  },
} as const;

export const WARNING_KINDS = Object.keys(WARNINGS) as WarningKind[];

export type WarningOption = (typeof WARNINGS)[WarningKind]['option'];

/** Warnings with the same key are duplicates: they are of one kind on one line. A run has one `uncounted`. */
export const warningKey = ({ kind, location }: Warning): string =>
  kind === 'uncounted' ? kind : `${kind} ${location.file}:${location.line}`;

/** Adds a warning to a list, and returns whether it did. It replaces a duplicate only if it adds a detail. */
export function addWarning(warnings: Warning[], added: Warning): boolean {
  const at = warnings.findIndex((each) => warningKey(each) === warningKey(added));
  const isNew = at < 0 || Boolean(added.detail && !warnings[at]?.detail);
  if (isNew) warnings[at < 0 ? warnings.length : at] = added;
  return isNew;
}

/** The newest version of the saved format. */
export const REPORT_VERSION = 2;

/** The kinds that a reader of format version 1 accepts in a test. */
const FIRST_KINDS = new Set<WarningKind>(['no-assertions', 'dangling', 'late', 'swallowed', 'flaky']);

/** The oldest format version whose readers accept a report. They skip unknown fields, but refuse unknown kinds. */
export const versionOf = ({ tests }: Report): Report['version'] =>
  tests.every(({ warnings }) => warnings.every(({ kind }) => FIRST_KINDS.has(kind))) ? 1 : REPORT_VERSION;
