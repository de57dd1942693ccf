import { textOf } from '../../platform/safe-reads.js';
import { frameLinesOf } from '../../platform/site.js';
import { stacks } from '../../stacks/on-demand.js';
import { levelOf, shownErrors, type Detector } from './detector.js';
import { isAboutStack } from './swallowed.js';

/**
 * Finds a swallowed failure of node:assert or `should.fail()`. We do not see what later assertions are about, so any
 * of them excuses it: the test may be polling, or examining the error. Only a `fail()` has no such excuse.
 */
export const swallowedOthers: Detector = (run) => {
  const { checks, moments } = run;
  if (levelOf(run, 'swallowed') === 'off') return () => [];
  let last: { error: object; isUnconditional: boolean } | undefined;
  const excuse = (): void => {
    if (!last?.isUnconditional) last = undefined;
  };
  moments.attemptStarts.on(() => (last = undefined));
  checks.otherFails.on(
    (error, isUnconditional) => last?.isUnconditional || (last = { error, isUnconditional }),
  );
  checks.errorIsExpected.on((error) => error === last?.error && (last = undefined));
  checks.stepPasses.on(
    (_name, subject, args) => last && isAboutStack(last.error, subject, args) && (last = undefined),
  );
  checks.otherAsserts.on(excuse);
  checks.chainAsserts.on(excuse);

  return ({ test }) => {
    if (!last) return [];
    const { error } = last;
    // `throws` and `rejects` of node:assert catch on purpose, and so may code under test that asserts for itself.
    const isExpected =
      /\brejects\(/.test(test.body) || frameLinesOf(error).some((line) => line.includes('(node:assert:'));
    // A bare `assert(x)` is not counted, so it may have passed since.
    const mayPoll = !last.isUnconditional && /\b(?:for|while) ?\(|retry|poll|wait[FU]/i.test(test.body);
    if (isExpected || mayPoll || !stacks().standsIn(error, test.body)) return [];
    shownErrors.add(error);
    return [{ kind: 'swallowed', site: error, detail: textOf(error, 'message'), isAdvice: true }];
  };
};
