import { findEvidence } from '../../explain/evidence.js';
import { reasonOf } from '../../platform/safe-reads.js';
import { captureSite } from '../../platform/site.js';
import { withoutStubs } from '../../platform/stubs.js';
import { markOf, type Detector } from './detector.js';

/** Finds assertions that still wait when their test ends, and those that run after it. */
export const late: Detector = ({ checks }, warn) => {
  checks.chainIsLate.on(function onLate(chain, attempt) {
    warn(attempt, { site: chain.site ?? captureSite(onLate) });
  });
  // Mocha may never hear of this failure, so the warning shows it.
  checks.lateAssertionFails.on((error, attempt) => {
    markOf(error).isShown = true;
    const detail = `it failed: ${reasonOf(error) || 'an error without a message'}`;
    withoutStubs(() => warn(attempt, { site: findEvidence(error)?.site ?? error, detail }));
  });
  return ({ attempt }) => attempt.pending?.forEach(({ site }) => warn(attempt, { site }));
};
