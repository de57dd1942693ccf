import { attached } from '../../adapters/chai/attach.js';
import { reasonOf } from '../../platform/safe-reads.js';
import { locationText } from '../../report/spans.js';
import type { Feature } from '../feature.js';
import { dangling } from './dangling.js';
import { errorOf, levelOf, warningOf, type Detector, type Suspicion } from './detector.js';
import { late } from './late.js';
import { swallowed } from './swallowed.js';

const noAssertions: Detector = (run) => {
  return ({ attempt }) => {
    const canCount = attached.size > 0 || levelOf(run, 'no-assertions') === 'fail';
    return attempt.assertions === 0 && !attempt.hasPlan && canCount ? [{ kind: 'no-assertions' }] : [];
  };
};

const flaky: Detector = (run) => {
  let lastFailure: Suspicion = { kind: 'flaky' };
  run.moments.attemptEnds.on(({ error }) => {
    if (error) lastFailure = { kind: 'flaky', site: error, detail: reasonOf(error) };
  });
  return ({ test }) => (test.currentRetry() > 0 ? [lastFailure] : []);
};

const DETECTORS = [noAssertions, dangling, late, swallowed, flaky];

/** Warns of tests that passed but may have proved nothing, and fails them where the options say so. */
export const warnings: Feature = {
  inTests(run) {
    const detectors = DETECTORS.map((detector) => detector(run));
    run.moments.attemptEnds.on((ending) => {
      const { test, attempt, hasPassed } = ending;
      const suspicions = hasPassed ? detectors.flatMap((detect) => detect(ending)) : [];
      if (suspicions.length === 0) return;
      const found = suspicions.flatMap((each) =>
        levelOf(run, each.kind) === 'off' ? [] : warningOf(test, each),
      );
      // A loop repeats one mistake many times.
      attempt.warnings = [
        ...new Map(found.map((each) => [each.kind + locationText(each.location), each])).values(),
      ];
      const failing = attempt.warnings.filter(({ kind }) => levelOf(run, kind) === 'fail');
      // Any other warning says more than `no-assertions`, since it is the reason that there was none.
      const worst = failing.find(({ kind }) => kind !== 'no-assertions') ?? failing[0];
      if (!worst || ending.error) return;
      // Trying again would not mend the test.
      test.retries(test.currentRetry());
      ending.error = errorOf(worst);
    });
  },
};
