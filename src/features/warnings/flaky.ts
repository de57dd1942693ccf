import { reasonOf } from '../../platform/safe-reads.js';
import type { Detector, Suspicion } from './detector.js';

/** Finds tests that passed only on a retry. The warning points at the last failure. */
export const flaky: Detector = (run) => {
  let lastFailure: Suspicion = { kind: 'flaky' };
  run.moments.attemptEnds.on(({ error }) => {
    if (error) lastFailure = { kind: 'flaky', site: error, detail: reasonOf(error) };
  });
  return ({ test }) => (test.currentRetry() > 0 ? [lastFailure] : []);
};
