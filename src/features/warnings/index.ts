import { addWarning, type Warning } from '../../report/warning-kinds.js';
import type { Feature } from '../feature.js';
import { dangling } from './dangling.js';
import { levelOf, type Suspicion } from './detector.js';
import { flaky } from './flaky.js';
import { late } from './late.js';
import { neverRun } from './never-run.js';
import { noAssertions } from './no-assertions.js';
import { errorOf, warningOf } from './reporting.js';
import { swallowed } from './swallowed.js';
import { unhandled } from './unhandled.js';
import { vacuous } from './vacuous.js';

const DETECTORS = [noAssertions, dangling, late, swallowed, flaky, vacuous, neverRun, unhandled];

/** Warns of tests that passed but may have proved nothing, and fails them where the options say so. */
export const warnings: Feature = {
  inTests(run) {
    const detectors = DETECTORS.map((detector) => detector(run));
    run.moments.attemptEnds.on((ending) => {
      const { test, attempt, hasPassed } = ending;
      if (!hasPassed) return;
      // This runs for each test, and a loop is several times as fast as `flatMap`.
      const suspicions: Suspicion[] = [];
      for (const detect of detectors) for (const each of detect(ending)) suspicions.push(each);
      if (suspicions.length === 0) return;
      const failing: Warning[] = [];
      for (const suspicion of suspicions.filter(({ kind }) => levelOf(run, kind) !== 'off')) {
        const warning = warningOf(test, suspicion);
        addWarning(attempt.warnings, warning);
        if (levelOf(run, warning.kind) === 'fail' && !suspicion.isAdvice) failing.push(warning);
      }
      // Any other warning says more than `no-assertions`, since it is the reason that there was none.
      const worst = failing.find(({ kind }) => kind !== 'no-assertions') ?? failing[0];
      if (!worst || ending.error) return;
      // Trying again would not mend the test.
      test.retries(test.currentRetry());
      ending.error = errorOf(worst);
    });
  },
};
