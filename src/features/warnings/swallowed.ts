import { findEvidence } from '../../explain/evidence.js';
import { observed } from '../../observe/attempt.js';
import { KeptError } from '../../observe/kept-error.js';
import { fieldOf, textOf } from '../../platform/safe-reads.js';
import { captureSite } from '../../platform/site.js';
import { withoutStubs } from '../../platform/stubs.js';
import { syntax } from '../../syntax/on-demand.js';
import { isAboutStack, isCaughtByNodeAssert } from './caught-errors.js';
import type { Detector } from './detector.js';
import { levelOf } from './levels.js';
import { markAsShown } from './shown-errors.js';

/** A failed assertion that has not reached Mocha. */
interface Caught {
  kept: KeptError;
  /** True for `expect.fail()` and the like. Nobody catches such an error in order to look at it. */
  isUnconditional: boolean;
}

/** The most failures to keep. A test that catches more does so on purpose, and each one slows its later assertions. */
const MAX_CAUGHT = 20;

/** Matches a test that reads the fields that only a failed assertion has, on what it catches or calls an error. */
const READS_FIELDS =
  /(?:\bcatch ?\((\w+)\)[^]*\b\1|\b(?:e|err|error|reason))\.(?:actual|expected|operator|showDiff)\b/;

/** Matches a test that judges an error by hand: `if (!error.message.includes('52')) throw error`. */
const JUDGES_MESSAGE = /\bif ?\([^;{]*\.message\b[^;{]*\{?\s*throw\b/;

/** Finds assertions that failed in a test that passed all the same. */
export const swallowed: Detector = (run) => {
  const { moments, checks } = run;
  let caught: Caught[] = [];
  moments.attemptStarts.on(() => (caught = []));
  checks.assertionFails.on((error, { name }) => {
    if (observed.attempt?.phase !== 'running') return;
    if (caught.length >= MAX_CAUGHT || withoutStubs(() => caught.some((each) => each.kept.is(error)))) return;
    const site = findEvidence(error)?.site ?? error;
    caught = [...caught, { kept: new KeptError(error, site), isUnconditional: name === 'assert.fail' }];
  });
  checks.errorIsExpected.on((error) => {
    if (caught.length > 0) caught = withoutStubs(() => caught.filter((each) => !each.kept.is(error)));
  });
  checks.stepPasses.on(function excuse(name, subject, args) {
    if (caught.length === 0) return;
    // A line that failed and now passes is being polled.
    const here = captureSite(excuse);
    const isHarmless = (each: Caught): boolean =>
      isExamined(each, name, subject, args) || syntax().isSameLine(here, each.kept.site);
    caught = withoutStubs(() => caught.filter((each) => !isHarmless(each)));
  });
  return ({ test }) =>
    caught.length === 0 || READS_FIELDS.test(test.body)
      ? []
      : caught
          .filter(({ kept }) => !isCaughtByNodeAssert(kept.site))
          .filter(({ isUnconditional }) => isUnconditional || !JUDGES_MESSAGE.test(test.body))
          .map(({ kept }) => {
            if (levelOf(run, 'swallowed') !== 'off') markAsShown(kept.error as object);
            return { kind: 'swallowed', site: kept.site, detail: kept.message };
          });
};

/** Whether an assertion is about the caught error itself, as in the tests of a Chai plugin. */
function isExamined(
  { kept, isUnconditional }: Caught,
  name: string,
  subject: unknown,
  args?: unknown[],
): boolean {
  const error = kept.error as object;
  if (isUnconditional) return isAboutStack(error, subject, args);
  if (subject === error) return /property/i.test(name) || fieldOf(args?.[0], 'name') === 'AssertionError';
  return typeof subject === 'string' && ['message', 'stack'].some((key) => subject === textOf(error, key));
}
