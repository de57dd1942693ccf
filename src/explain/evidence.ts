import { processState } from '../platform/process-state.js';
import { isObject, textOf } from '../platform/safe-reads.js';
import type { Site } from '../platform/site.js';
import type { Block, Failure } from '../report/explanation.js';
import type { Explainer } from './explainer.js';
import type { SavedState } from './saved-state.js';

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

/** A record of the call to Chai's `Assertion.prototype.assert` that threw. */
export interface Check {
  /** A stack of one frame: the code that gave the verdict, which is Chai's or a plugin's. */
  site: Site;
  flags: Call['flags'];
  expected: unknown;
  /** Whether `chai.config.deepEqual` replaced Chai's deep comparison. */
  hasCustomEquality: boolean;
  /** The error's message when it was thrown. A test or a plugin may change it later. */
  message: string | undefined;
}

/** The values behind a failed assertion, which its error does not carry. */
export interface Values {
  blocks: Block[];
  /** The source of the asserted expression. */
  expression?: string;
  /** Whether the blocks compare a spy's calls, which makes the library's own comparison needless. */
  comparesCalls?: boolean;
  /** The Error whose field was asserted on. */
  error?: unknown;
  /** The body of the response whose status was asserted on. */
  body?: unknown;
}

/** One error's failure, and the notes that features have added to it. */
export interface Explained {
  failure: Failure;
  notes: Block[];
}

/** What we know about a failure beyond its error. It is kept in a WeakMap, so that the error is not modified. */
export interface Evidence {
  /** The failed calls, from the innermost to the call that the user wrote. */
  calls: Call[];
  check?: Check;
  /** What the values of the calls held when the assertion failed. */
  state?: SavedState;
  /** The call during which Chai itself threw, for example from a getter or a stack overflow. */
  interrupted?: Call;
  /** The call stack of the assertion. It is used if the error's own stack has no frame in the user's code. */
  site?: Site;
  /** The title path of the test that started the failing code, if that test had already ended. */
  startedBy?: string[];
  /** A matcher's own explanation. */
  explain?: Explainer;
  updatable?: boolean;
  /** For Mocha's timeout: what the test was waiting for, in one line and in full. */
  timeout?: { cause: string; blocks: Block[]; isWaiting: boolean };
  /** For an error that stands for several: makes one failure of them, with `explain` for each. */
  join?: (explain: (error: unknown) => Explained) => Partial<Failure>;
  /** Looks up the values behind the failure. It is a function, so that the error keeps none of them alive. */
  valuesOf?: (error: object) => Values | undefined;
  /** The response that a check of supertest failed on. */
  response?: {
    /** Whether supertest itself made the error, and not a callback of the test. */
    isVerdict: boolean;
    text: string | undefined;
    /** Set if an error in the body would explain the failure. */
    body: unknown;
  };
  /** The error's text before the highlight plugin styled it. */
  unstyled?: { message: string; stack: string };
}

const evidence = (processState.evidence ??= new WeakMap());

export const findEvidence = (error: unknown): Evidence | undefined =>
  isObject(error) ? evidence.get(error) : undefined;

/** Whether a test or a plugin has changed the message of a failed check. */
export function isReworded(error: unknown): boolean {
  const check = findEvidence(error)?.check;
  return check !== undefined && check.message !== textOf(error, 'message');
}

/** The most reported errors to keep evidence for. A later test may throw one again, as a shared promise does. */
const MAX_REPORTED = 100;
const reported = new Set<object>();

/** Mocha keeps each failed test's error until the run ends. This lets go of the evidence of all but the latest. */
export function noteReported(error: unknown): void {
  if (!isObject(error) || !evidence.has(error)) return;
  reported.delete(error);
  const [oldest] = reported.add(error);
  if (oldest && reported.size > MAX_REPORTED && reported.delete(oldest)) evidence.delete(oldest);
}

export function evidenceFor(error: object): Evidence {
  let found = evidence.get(error);
  if (!found) evidence.set(error, (found = { calls: [] }));
  return found;
}
