import { attached } from '../../adapters/chai/attach.js';
import { isShouldOfChai } from '../../adapters/chai/should-fail.js';
import { observed } from '../../observe/attempt.js';
import { fieldOf } from '../../platform/safe-reads.js';
import type { Found } from '../../syntax/checking-calls.js';
import { syntax } from '../../syntax/on-demand.js';
import type { Detector } from './detector.js';
import { levelOf } from './levels.js';
import { warnOfRun } from './run-warnings.js';

/** Whether a global such as `expect` is Chai's. */
const isChais = (name: string): boolean =>
  name === 'should'
    ? attached.size > 0 && isShouldOfChai()
    : [...attached.values()].some(({ chai }) => fieldOf(chai, name) === fieldOf(globalThis, name));

/** Finds tests that passed without a check. If nothing was counted, we search the source for a check that we cannot count. */
export const noAssertions: Detector = (run) => {
  const level = levelOf(run, 'no-assertions');
  if (level === 'off') return () => [];
  const seen = { otherLibrary: false, countAssertion: false };
  run.checks.otherAsserts.on(() => (seen.otherLibrary = true));
  run.checks.checkRuns.on(() => (seen.countAssertion ||= !observed.inside));
  // The run gets one warning. It names the first library, unless that is a guess and a later one is not.
  let uncounted: { library: Extract<Found, { kind: 'library' }>; file: string | undefined } | undefined;
  run.atFinish('gather', () => {
    if (!uncounted) return;
    const { library, file } = uncounted;
    warnOfRun(run, { kind: 'uncounted', site: library.site, detail: library.name }, file);
  });

  return ({ attempt: { assertions, otherAssertions, hasPlan, isCountUnsure, open, pending, test } }) => {
    if (assertions > 0 || otherAssertions || hasPlan || isCountUnsure) return [];
    const warning = { kind: 'no-assertions' } as const;
    const found = syntax().findCheck(test, isChais);
    if (found.kind === 'check') return [];
    // A chain that dangles or waits has started to run, and has a warning of its own.
    if (open.length > 0 || pending?.size) return [warning];
    if (found.kind === 'assertion')
      return [{ ...warning, site: found.site, detail: 'this assertion had not run when the test ended' }];
    if (found.kind === 'library' && !seen.countAssertion) {
      if (level === 'fail') return [{ ...warning, detail: `to count ${found.name}, call countAssertion()` }];
      if (!uncounted || (uncounted.library.isGuess && !found.isGuess))
        uncounted = { library: found, file: test.file };
      return [];
    }
    // A user who sets the level `fail` demands a counted assertion, so there a doubt does not excuse the test.
    const isSure = found.kind !== 'unsure' && (attached.size > 0 || seen.otherLibrary);
    return isSure || level === 'fail' ? [warning] : [];
  };
};
