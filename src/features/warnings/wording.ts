import type { Attempt } from '../../observe/attempt.js';
import { assertionErrorAt } from '../../observe/own-errors.js';
import { absolutePath } from '../../platform/paths.js';
import { firstLine } from '../../platform/safe-reads.js';
import { WARNINGS, type Warning } from '../../report/warning-kinds.js';
import { syntax } from '../../syntax/on-demand.js';
import type { Suspicion } from './detector.js';

/** The most characters of a message that a warning keeps. The start is enough to recognise it. */
const MAX_DETAIL = 200;

/** Gives a suspicion its place in the source. */
export function warningOf(
  test: Pick<Attempt['test'], 'file' | 'title' | 'body'>,
  { kind, site, detail }: Suspicion,
): Warning {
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
