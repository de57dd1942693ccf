import type { Location } from '../../report/explanation.js';
import type { Subject } from './serializers.js';

// What a matcher asks of the session, and what it gets back.

export interface Candidate extends Subject {
  /** The error whose message is the value. Vitest stores the whole error, as `[Error: …]`. */
  error?: object;
}

export interface Request {
  /** Absent if the assertion has failed already. It still uses up its slot, so that later ones keep theirs. */
  candidate: Candidate | undefined;
  lang?: string;
  hint?: string;
  update?: boolean;
  /** A soft assertion throws nothing to the test, so the next call is not another try. */
  isSoft: boolean;
}

/** Why a value did not match. `expected` is absent if there is no snapshot and writing one is not allowed. */
export interface Refusal {
  actual: string;
  expected?: string;
  location: Location;
  /** Why `update` would not help. */
  obstacle?: string;
  /** What may have damaged the snapshot. */
  cause?: string;
}

export const subjectOf = (candidate: Candidate, isVitests = false): Subject =>
  isVitests && candidate.error ? { value: candidate.error } : candidate;
