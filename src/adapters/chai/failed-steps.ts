import { evidenceFor, type Call, type Check, type Evidence } from '../../explain/evidence.js';
import { saveState } from '../../explain/saved-state.js';
import { observed, type Chain } from '../../observe/attempt.js';
import { noteAssertion } from '../../observe/chains.js';
import { guarded, shielded } from '../../platform/guard.js';
import { dropOwnFrames } from '../../platform/own-frames.js';
import { fieldOf, isObject, textOf } from '../../platform/safe-reads.js';
import { readStack } from '../../platform/script-hashes.js';
import { captureSite } from '../../platform/site.js';
import { isAboutRejection } from './promises.js';

/**
 * The most values to save for a failure. The nth failure of a test gets `first / n`, but no less than the minimum, so
 * a test that catches thousands of failures while it polls stays fast.
 */
const SAVED_VALUES = { first: 50_000, minimum: 100 };

/** The most failures of a test whose scripts `readStack` notes. A test that has more repeats them. */
const MAX_NOTED = 20;

/** Enough frames to get from here, past our wrappers and Chai's proxy, to the user's line. */
const SITE_DEPTH = 8;

const PROJECT_FRAME = /\n +at (?!.*(?:node_modules|node:)).*:\d/;

const failuresSoFar = new WeakMap<object, number>();

const isAssertionError = (error: unknown): error is object => textOf(error, 'name') === 'AssertionError';

/** `below` is our wrapper of Chai's `assert`, whose caller gave the verdict. */
export const noteFailedCheck = guarded(
  (error: unknown, below: Function, check: Omit<Check, 'message' | 'site'>) => {
    if (isAssertionError(error))
      evidenceFor(error).check = { ...check, site: captureSite(below, 1), message: textOf(error, 'message') };
  },
);

/** Records an error on its way out of Chai. `isOutermost` says that the user's code sees it next. */
export const noteFailure = shielded(
  (error: unknown, chain: Chain, call: Call, isOutermost: boolean): void => {
    if (isAssertionError(error)) addCall(evidenceFor(error), call);
    if (isOutermost && isObject(error)) noteEscape(error, chain, call);
  },
);

/** Completes the evidence of an error that is about to reach the user's code, and tells the features. */
function noteEscape(error: object, chain: Chain, call: Call): void {
  noteAssertion(chain);
  const evidence = evidenceFor(error);
  const count = countFailure(chain);
  if (count <= MAX_NOTED) readStack(error);
  // Chai cuts a stack off above its own wrapper, which would leave ours as the top frame.
  const stack = dropOwnFrames(error);
  if (chain.deferred) evidence.site = chain.site;
  // The user's line may be out of reach: past Error.stackTraceLimit, or below a stack overflow inside Chai.
  else if (!isAssertionError(error) || !PROJECT_FRAME.test(stack))
    evidence.site ??= captureSite(noteFailure, SITE_DEPTH);
  if (!isAssertionError(error)) return void (evidence.interrupted = call);
  if (call.name === 'assert') addCall(evidence, deferredCall(chain, call));
  evidence.state ??= saveState(
    valuesOf(error, evidence),
    Math.max(SAVED_VALUES.minimum, SAVED_VALUES.first / count),
  );
  const { attempt } = chain;
  if (attempt?.phase !== 'ended') return (attempt ?? observed).moments?.assertionFails.emit(error, call);
  evidence.startedBy = attempt.test.titlePath();
  attempt.moments.lateAssertionFails.emit(error, attempt);
}

function addCall(evidence: Evidence, call: Call | undefined): void {
  if (call) evidence.calls = [...evidence.calls, call];
}

function valuesOf(error: object, { calls }: Evidence): unknown[] {
  let values = [fieldOf(error, 'actual'), fieldOf(error, 'expected')];
  for (const { subject, args, outcome } of calls) values = [...values, subject, ...args, outcome?.value];
  return values;
}

/** Counts a failure of the running test, and returns how many it has had. */
function countFailure({ attempt }: Chain): number {
  const owner = attempt ?? observed.attempt ?? observed;
  const count = (failuresSoFar.get(owner) ?? 0) + 1;
  failuresSoFar.set(owner, count);
  return count;
}

/** In a promise's callback we may see only Chai's `assert`. This recovers the call that the user wrote. */
function deferredCall({ deferred = [], outcome }: Chain, check: Call): Call | undefined {
  const [first] = deferred;
  if (!first || (deferred.length > 1 && !outcome)) return undefined;
  // A message about the promise comes from `rejected` or `fulfilled`. Any other comes from a later link.
  const isOfPromise = /promise/.test(String(check.args[1] ?? check.args[2]));
  return isAboutRejection(first.name) === isOfPromise ? { ...check, ...first, outcome } : undefined;
}
