import { KeptError } from '../../observe/kept-error.js';
import { textOf } from '../../platform/safe-reads.js';
import { captureSite } from '../../platform/site.js';
import { syntax } from '../../syntax/on-demand.js';
import { isCaughtByNodeAssert } from './caught-errors.js';
import type { Detector } from './detector.js';
import { levelOf } from './levels.js';
import { markAsShown } from './shown-errors.js';

/** Matches a test that expects an error in the words of any library: `rejects(…)`, `.should.throw()`, `.toThrow()`. */
const EXPECTS_ERROR = /\b(?:throws|rejects)\(|\.(?:throw|toThrow|rejected|rejects)/;

/** Matches a test that may try again until an assertion holds. */
const MAY_POLL = /\b(?:for|while) ?\(|retry|poll|waitFor|waitUntil/i;

/**
 * Finds a swallowed failure of node:assert or `should.fail()`. We do not see what later assertions are about, so any
 * of them excuses it: the test may be polling, or examining the error. A `fail()` is excused only where the
 * test looks at the fields of its error.
 */
export const swallowedOthers: Detector = (run) => {
  const { checks, moments } = run;
  if (levelOf(run, 'swallowed') === 'off') return () => [];
  let last: { kept: KeptError; isUnconditional: boolean } | undefined;
  const excuse = (): void => {
    if (!last?.isUnconditional) last = undefined;
  };
  moments.attemptStarts.on(() => (last = undefined));
  checks.otherFails.on(function onFailure(error, isUnconditional) {
    if (!last?.isUnconditional)
      last = { kept: new KeptError(error, captureSite(onFailure)), isUnconditional };
  });
  checks.errorIsExpected.on((error) => last?.kept.is(error) && (last = undefined));
  checks.stepPasses.on((name, subject) => {
    if (last?.kept.is(subject) && /property/i.test(name)) last = undefined;
  });
  checks.otherAsserts.on(excuse);
  checks.chainAsserts.on(excuse);

  return ({ test }) => {
    if (!last) return [];
    const { kept, isUnconditional } = last;
    const error = kept.error as object;
    if (EXPECTS_ERROR.test(test.body) || isCaughtByNodeAssert(error)) return [];
    const handling = syntax().handlingOf(error, test);
    if (!handling || handling.isMadeByHand || handling.isExamined) return [];
    // A bare `assert(x)` is not counted, so it may have passed since.
    if (!isUnconditional && (handling.isBareAssertNext || MAY_POLL.test(test.body))) return [];
    markAsShown(error);
    return [{ kind: 'swallowed', site: error, detail: textOf(error, 'message'), isAdvice: true }];
  };
};
