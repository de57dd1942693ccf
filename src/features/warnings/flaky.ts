import { reasonOf } from '../../platform/safe-reads.js';
import type { Detector, Suspicion } from './detector.js';

/** Finds tests that passed only on a retry. The warning points at the last failure. */
export const flaky: Detector = (run, warn) => {
  let lastFailure: Suspicion = {};
  run.moments.attemptEnds.on(({ error }) => {
    if (error) lastFailure = { site: error, detail: reasonOf(error) };
  });
  return ({ test, attempt }) => test.currentRetry() > 0 && warn(attempt, lastFailure);
};
