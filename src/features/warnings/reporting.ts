import { idOf, type Test } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { assertionErrorAt } from '../../observe/own-errors.js';
import { complain } from '../../platform/host.js';
import { absolutePath } from '../../platform/paths.js';
import { failProcess } from '../../platform/process-end.js';
import { firstLine } from '../../platform/safe-reads.js';
import { locationText } from '../../report/spans.js';
import { WARNINGS, type Warning } from '../../report/warning-kinds.js';
import type { Definition } from '../../stacks/locate.js';
import { syntax } from '../../syntax/on-demand.js';
import { levelOf, type Suspicion } from './detector.js';

/** The most characters of a message that a warning keeps. The start is enough to recognise it. */
const MAX_DETAIL = 200;

/** Gives a suspicion its place in the source. */
export function warningOf(test: Definition, { kind, site, detail }: Suspicion): Warning {
  const { locate, locateTest } = syntax();
  const place = site && locate(site);
  // Under a loader whose stacks are not mapped, the line is unknown, so the test's own line is named.
  const warning: Warning = { kind, location: place?.line ? place : locateTest(test) };
  if (detail) warning.detail = firstLine(detail).slice(0, MAX_DETAIL);
  return warning;
}

/** The error for a warning at the level `fail`. */
export function errorOf({ kind, location, detail }: Warning): Error {
  const { meaning, fix } = WARNINGS[kind];
  const site = syntax().siteAt({ ...location, file: absolutePath(location.file) });
  return assertionErrorAt(site, `${kind}: ${meaning}${detail ? ` (${detail})` : ''}\n${fix}`);
}

/** Fails the run for a warning that has no running test to fail. */
export function failRun(run: Run, reason: string): void {
  complain(`the run fails: ${reason}`);
  run.events.emit({ kind: 'incomplete', reason });
  // Mocha reads its count of failures as it stops.
  if (run.runner.state !== 'stopped') run.runner.failures++;
  else if (!run.isWorker && !run.mochaOptions['pass-on-failing-test-suite']) failProcess();
}

/** Reports a warning that belongs to no test. Without a site, it points at `file`. */
export function warnOfRun(run: Run, suspicion: Suspicion, file = run.specs[0]): void {
  const warning = warningOf({ file, title: '', body: '' }, suspicion);
  const { kind, location, detail } = warning;
  run.events.emit({ kind: 'warning', warning });
  if (levelOf(run, kind) === 'fail') failRun(run, `${kind} at ${locationText(location)}: ${detail}`);
}

/** Adds a warning to a test that has been reported, and fails the test or the run if its level says so. */
export function warnOfTest(run: Run, test: Test, suspicion: Suspicion, reasonAfterRun?: string): void {
  const warning = warningOf(test, suspicion);
  run.events.emit({ kind: 'warning', id: idOf(test), warning });
  if (levelOf(run, warning.kind) !== 'fail' || suspicion.isAdvice) return;
  if (reasonAfterRun) failRun(run, `${JSON.stringify(test.fullTitle())} ${reasonAfterRun}`);
  else run.runner.fail(test, errorOf(warning));
}

/** The errors that a warning shows, which `unhandled` must not repeat. A worker may reject one in its next run. */
export const shownErrors = new WeakSet<object>();
