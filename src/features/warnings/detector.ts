import type { Ending } from '../../adapters/mocha/run-moments.js';
import { Run } from '../../adapters/mocha/run.js';
import type { Attempt } from '../../observe/attempt.js';
import { assertionErrorAt } from '../../observe/own-errors.js';
import type { WarningLevel } from '../../options/options.js';
import { complain } from '../../platform/host.js';
import { absolutePath } from '../../platform/paths.js';
import { failProcess } from '../../platform/process-end.js';
import { firstLine } from '../../platform/safe-reads.js';
import type { Site } from '../../platform/site.js';
import { locationText } from '../../report/spans.js';
import { WARNINGS, type Warning, type WarningKind } from '../../report/warning-kinds.js';
import { stacks } from '../../stacks/on-demand.js';

/** Something that becomes a warning, if the user wants its kind. Without a site, it points at the test. */
export interface Suspicion {
  kind: WarningKind;
  site?: Site;
  detail?: string;
  /** Set this for a finding that must not fail its test, whatever the level of its kind. */
  isAdvice?: boolean;
}

/** Watches a run for one kind of warning. The function that it returns is asked at the end of each test. */
export type Detector = (run: Run) => (ending: Ending) => Suspicion[];

/** The most characters of a message that a warning keeps. The start is enough to recognise it. */
const MAX_DETAIL = 200;

/** The errors that a warning shows already. */
export const shownErrors = new WeakSet<object>();

export function levelOf({ options, isReported }: Run, kind: WarningKind): WarningLevel {
  const isOfCount = kind === 'no-assertions' || kind === 'uncounted';
  const level = options[isOfCount ? 'noAssertions' : kind === 'never-run' ? 'neverRun' : kind];
  // Only our reporter shows warnings.
  return level === 'warn' && !isReported ? 'off' : level;
}

export function warningOf(
  test: Pick<Attempt['test'], 'file' | 'title' | 'body'>,
  { kind, site, detail }: Suspicion,
): Warning {
  const { locate, locateTest } = stacks();
  const warning: Warning = { kind, location: (site && locate(site)) ?? locateTest(test) };
  if (detail) warning.detail = firstLine(detail).slice(0, MAX_DETAIL);
  return warning;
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

/** The error for a warning at the level `fail`. */
export function errorOf({ kind, location, detail }: Warning): Error {
  const { meaning, fix } = WARNINGS[kind];
  const site = stacks().siteAt({ ...location, file: absolutePath(location.file) });
  return assertionErrorAt(site, `${kind}: ${meaning}${detail ? ` (${detail})` : ''}\n${fix}`);
}
