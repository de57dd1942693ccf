import { idOf, type Test } from '../../adapters/mocha/mocha-internals.js';
import { findEvidence } from '../../explain/evidence.js';
import type { Attempt } from '../../observe/attempt.js';
import { reasonOf } from '../../platform/safe-reads.js';
import { captureSite, type Site } from '../../platform/site.js';
import { withoutStubs } from '../../platform/stubs.js';
import { locationText } from '../../report/spans.js';
import { addWarning } from '../../report/warning-kinds.js';
import { levelOf, type Detector } from './detector.js';
import { errorOf, failRun, shownErrors, warningOf } from './reporting.js';

/** Failures of tests that were reported as passed. A worker keeps them, and reports them with its next spec file. */
const overdue = new Map<Test, Error>();

/** Finds assertions that still wait when their test ends, and those that run after it. */
export const late: Detector = (run) => {
  /** The lines warned of, for each test that passed. We say nothing of what a failed test leaves running. */
  const warnedLines = new WeakMap<Attempt, Set<string> | undefined>();

  run.checks.chainIsLate.on(function onLate(chain, attempt) {
    warn(attempt, chain.site ?? captureSite(onLate));
  });
  // Mocha may never hear of this failure, so the warning shows it.
  run.checks.lateAssertionFails.on((error, attempt) => {
    if (levelOf(run, 'late') !== 'off') shownErrors.add(error);
    const detail = `it failed: ${reasonOf(error) || 'an error without a message'}`;
    withoutStubs(() => warn(attempt, findEvidence(error)?.site ?? error, detail));
  });

  function warn(attempt: Attempt, site: Site, detail?: string): void {
    if (!warnedLines.has(attempt) || levelOf(run, 'late') === 'off') return;
    const test = attempt.test as Test;
    const warning = warningOf(test, { kind: 'late', site, detail });
    const [place, lines] = [locationText(warning.location), warnedLines.get(attempt) ?? new Set<string>()];
    // A line is warned of once when it runs, and once more if it fails, since that warning adds the message.
    const key = `${place} ${detail ? 'failed' : 'ran'}`;
    if (lines.has(key)) return;
    warnedLines.set(attempt, lines.add(key));
    if (attempt.isReported) run.events.emit({ kind: 'warning', id: idOf(test), warning });
    else addWarning(attempt.warnings, warning);
    if (detail) return;
    if (levelOf(run, 'late') !== 'fail' || test.state === 'failed') return;
    if (run.isFinished && !run.isWorker)
      failRun(run, `${JSON.stringify(test.fullTitle())} has a late assertion at ${place}`);
    else if (!overdue.has(test)) overdue.set(test, errorOf(warning));
  }

  run.atFinish('gather', () => {
    for (const [test, error] of overdue) run.runner.fail(test, error);
    overdue.clear();
  });

  return ({ attempt }) => {
    warnedLines.set(attempt, undefined);
    if (!attempt.pending) return [];
    return Array.from(attempt.pending, (chain) => {
      chain.isLate = true;
      return { kind: 'late', site: chain.site };
    });
  };
};
