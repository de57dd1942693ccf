import type { Ending } from '../../adapters/mocha/run-moments.js';
import { Run } from '../../adapters/mocha/run.js';
import type { Attempt } from '../../observe/attempt.js';
import { assertionErrorAt } from '../../observe/own-errors.js';
import type { WarningLevel } from '../../options/options.js';
import { absolutePath } from '../../platform/paths.js';
import { firstLine } from '../../platform/safe-reads.js';
import type { Site } from '../../platform/site.js';
import { WARNINGS, type Warning, type WarningKind } from '../../report/warning-kinds.js';
import { stacks } from '../../stacks/on-demand.js';

/** Something that becomes a warning, if the user wants its kind. Without a site, it points at the test. */
export interface Suspicion {
  kind: WarningKind;
  site?: Site;
  detail?: string;
}

/** Watches a run for one kind of warning. The function that it returns is asked at the end of each test. */
export type Detector = (run: Run) => (ending: Ending) => Suspicion[];

/** The most characters of a message that a warning keeps. The start is enough to recognise it. */
const MAX_DETAIL = 200;

export function levelOf({ options, isReported }: Run, kind: WarningKind): WarningLevel {
  const level = options[kind === 'no-assertions' ? 'noAssertions' : kind];
  // Only our reporter shows warnings.
  return level === 'warn' && !isReported ? 'off' : level;
}

export function warningOf(test: Attempt['test'], { kind, site, detail }: Suspicion): Warning {
  const { locate, locateTest } = stacks();
  const warning: Warning = { kind, location: (site && locate(site)) ?? locateTest(test) };
  if (detail) warning.detail = firstLine(detail).slice(0, MAX_DETAIL);
  return warning;
}

/** The error for a warning at the level `fail`. */
export function errorOf({ kind, location, detail }: Warning): Error {
  const { meaning, fix } = WARNINGS[kind];
  const site = stacks().siteAt({ ...location, file: absolutePath(location.file) });
  return assertionErrorAt(site, `${kind}: ${meaning}${detail ? ` (${detail})` : ''}\n${fix}`);
}
