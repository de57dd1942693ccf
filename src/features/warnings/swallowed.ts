import { findEvidence } from '../../explain/evidence.js';
import { observed } from '../../observe/attempt.js';
import { KeptError } from '../../observe/kept-error.js';
import { fieldOf, textOf } from '../../platform/safe-reads.js';
import { captureSite, frameLinesOf } from '../../platform/site.js';
import { withoutStubs } from '../../platform/stubs.js';
import type { FailureKind } from '../../syntax/caught.js';
import { syntax } from '../../syntax/on-demand.js';
import { markOf, type Detector } from './detector.js';

/** A failed assertion that has not reached Mocha. */
type Failed = FailureKind & { kept: KeptError; mark: ReturnType<typeof markOf> };

/** The most failures to keep. A test that catches more does so on purpose, and each one slows its later assertions. */
const MAX_CAUGHT = 20;

/** Finds assertions that failed in a test that passed all the same, unless the test caught them on purpose. */
export const swallowed: Detector = ({ moments, checks }, warn) => {
  let caught: Failed[] = [];
  function add(error: object, siteOf: () => object, kind: FailureKind): void {
    if (caught.length >= MAX_CAUGHT || withoutStubs(() => caught.some(({ kept }) => kept.is(error)))) return;
    caught = [...caught, { kept: new KeptError(error, siteOf()), mark: markOf(error), ...kind }];
  }
  function excuse(isOnPurpose: (each: Failed) => boolean): void {
    if (caught.length > 0) caught = withoutStubs(() => caught.filter((each) => !isOnPurpose(each)));
  }
  // We do not see what another library asserts on, so any later assertion may be polling, or examining the error.
  const isOtherFailure = (each: Failed): boolean => !each.isChain && !each.isUnconditional;

  moments.attemptStarts.on(() => (caught = []));
  checks.assertionFails.on((error, { name }) => {
    if (observed.attempt?.phase !== 'running') return;
    const isUnconditional = name === 'assert.fail';
    add(error, () => findEvidence(error)?.site ?? error, { isUnconditional, isChain: true });
  });
  checks.otherFails.on(function onFailure(error, isUnconditional) {
    excuse(isOtherFailure);
    add(error, () => captureSite(onFailure), { isUnconditional, isChain: false });
  });
  checks.errorIsExpected.on((error) => excuse(({ kept }) => kept.is(error)));
  checks.otherAsserts.on(() => excuse(isOtherFailure));
  checks.chainAsserts.on(() => excuse(isOtherFailure));
  checks.stepPasses.on(function onPass(name, subject, args) {
    if (caught.length === 0) return;
    // A line that failed and now passes is being polled.
    const here = captureSite(onPass);
    excuse((each) => isAssertedOn(each, name, subject, args) || syntax().isSameLine(here, each.kept.site));
  });

  return ({ test, attempt }) => {
    for (const each of caught) {
      const { site, message } = each.kept;
      if (isExpectedByNode(each) || syntax().isCaughtOnPurpose(site, each, test)) continue;
      each.mark.isShown = true;
      warn(attempt, { site, detail: message, isAdvice: !each.isChain });
    }
  };
};

/** Whether an assertion is about the caught error itself, as in the tests of a Chai plugin. */
function isAssertedOn(caught: Failed, name: string, subject: unknown, args?: unknown[]): boolean {
  const error = caught.kept.error as object;
  if (caught.isChain && caught.isUnconditional) return subject === error && args?.[0] === 'stack';
  if (subject === error) return /property/i.test(name) || fieldOf(args?.[0], 'name') === 'AssertionError';
  return typeof subject === 'string' && ['message', 'stack'].some((key) => subject === textOf(error, key));
}

/** Whether `throws` or `rejects` of node:assert called the code that failed. */
const isExpectedByNode = ({ kept, isChain }: Failed): boolean =>
  frameLinesOf(isChain ? kept.site : (kept.error as object)).some((line) => line.includes('(node:assert:'));
