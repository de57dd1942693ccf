import type { Location } from './explanation.js';

export const WARNING_KINDS = ['no-assertions', 'dangling', 'late', 'swallowed', 'flaky'] as const;

export type WarningKind = (typeof WARNING_KINDS)[number];

export interface Warning {
  kind: WarningKind;
  location: Location;
  /** The message of the failure that was swallowed or retried. */
  detail?: string;
}

export const WARNINGS: Record<WarningKind, { label: string; meaning: string; fix: string }> = {
  'no-assertions': {
    label: 'no assertions',
    meaning: 'the test passed without an assertion',
    fix: 'Add one, or call expect.assertions(0) if none is meant.',
  },
  dangling: {
    label: 'dangling chain',
    meaning: 'an assertion chain checked nothing',
    fix: 'End it with a matcher, and call the matcher: expect(a).to.equal(b).',
  },
  late: {
    label: 'late assertion',
    meaning: 'an assertion ran, or was pending, after its test ended',
    fix: 'Await or return the promise, or call done() after the assertion.',
  },
  swallowed: {
    label: 'swallowed failure',
    meaning: 'an assertion failed, but its error never reached Mocha',
    fix: 'Rethrow it, or use .to.throw() or an awaited .to.be.rejected.',
  },
  flaky: {
    label: 'flaky',
    meaning: 'the test passed only on a retry',
    fix: 'Find what differs between the attempts, starting at this failure.',
  },
};

/** A warning of the same kind on the same line is replaced: the later one knows more. */
export function addWarning(warnings: Warning[], added: Warning): void {
  const { file, line } = added.location;
  const at = warnings.findIndex(
    ({ kind, location }) => kind === added.kind && location.file === file && location.line === line,
  );
  warnings[at < 0 ? warnings.length : at] = added;
}
