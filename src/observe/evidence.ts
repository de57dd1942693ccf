import { isObject } from '../platform/errors.js';
import { shared } from '../platform/shared.js';
import type { Site } from '../platform/site.js';
import type { Explainer } from '../explain/explainer.js';

export interface Outcome {
  kind: 'returned' | 'threw' | 'fulfilled' | 'rejected';
  value: unknown;
}

/** A Chai method as it was called when it failed. */
export interface Call {
  name: string;
  args: unknown[];
  subject: unknown;
  flags: Readonly<Record<string, unknown>>;
  /** What came of the function or promise under test. */
  outcome?: Outcome;
}

/** What we saw of a failure that its error does not carry. It is kept aside, so that the error stays as it was. */
export interface Evidence {
  /** From the innermost call to the one the user wrote. */
  calls: Call[];
  /** The call in which Chai itself met an error, such as a getter's or a full stack. */
  interrupted?: Call;
  /** Where the assertion stands, for an error whose own stack has no frame of the user's. */
  site?: Site;
  /** The test that started the failing code, where that test had already ended. */
  startedBy?: string[];
  /** A matcher's own explanation. */
  explain?: Explainer;
  updatable?: boolean;
  /** The error's text before the highlight plugin styled it. */
  unstyled?: { message: string; stack: string };
}

const evidence = shared('evidence', () => new WeakMap<object, Evidence>());

export const findEvidence = (error: unknown): Evidence | undefined =>
  isObject(error) ? evidence.get(error) : undefined;

export function evidenceFor(error: object): Evidence {
  let found = evidence.get(error);
  if (!found) evidence.set(error, (found = { calls: [] }));
  return found;
}
