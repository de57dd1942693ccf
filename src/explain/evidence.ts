import { processState } from '../platform/process-state.js';
import { isObject } from '../platform/safe-reads.js';
import type { Site } from '../platform/site.js';
import type { Explainer } from './explainer.js';

declare module '../platform/process-state.js' {
  interface ProcessState {
    evidence?: WeakMap<object, Evidence>;
  }
}

export interface Outcome {
  kind: 'returned' | 'threw' | 'fulfilled' | 'rejected';
  value: unknown;
}

/** A record of a failed call to a Chai method. */
export interface Call {
  name: string;
  args: unknown[];
  subject: unknown;
  flags: Readonly<Record<string, unknown>>;
  /** How the function or promise under test ended. */
  outcome?: Outcome;
}

/** What we know about a failure beyond its error. It is kept in a WeakMap, so that the error is not modified. */
export interface Evidence {
  /** The failed calls, from the innermost to the call that the user wrote. */
  calls: Call[];
  /** The call during which Chai itself threw, for example from a getter or a stack overflow. */
  interrupted?: Call;
  /** The call stack of the assertion. It is used if the error's own stack has no frame in the user's code. */
  site?: Site;
  /** The title path of the test that started the failing code, if that test had already ended. */
  startedBy?: string[];
  /** A matcher's own explanation. */
  explain?: Explainer;
  updatable?: boolean;
  /** The error's text before the highlight plugin styled it. */
  unstyled?: { message: string; stack: string };
}

const evidence = (processState.evidence ??= new WeakMap());

export const findEvidence = (error: unknown): Evidence | undefined =>
  isObject(error) ? evidence.get(error) : undefined;

export function evidenceFor(error: object): Evidence {
  let found = evidence.get(error);
  if (!found) evidence.set(error, (found = { calls: [] }));
  return found;
}
