import { evidenceFor, type Call } from '../../explain/evidence.js';
import { observed, type Chain } from '../../observe/attempt.js';
import { liveMoments, noteAssertion } from '../../observe/chains.js';
import { withoutOwnFrames } from '../../platform/own-frames.js';
import { isObject, textOf } from '../../platform/safe-reads.js';
import { isAboutRejection } from './promises.js';

/** Records an error on its way out of Chai. `isOutermost` says that the user's code sees it next. */
export function noteFailure(error: unknown, chain: Chain, call: Call, isOutermost: boolean): void {
  if (!isObject(error)) return;
  const isAssertionError = textOf(error, 'name') === 'AssertionError';
  if (isAssertionError) evidenceFor(error).calls.push(call);
  if (!isOutermost) return;
  noteAssertion(chain);
  dropOwnFrames(error);
  const evidence = evidenceFor(error);
  if (!isAssertionError) return void (evidence.interrupted = call);
  if (call.name === 'assert') evidence.calls.push(...deferredCall(chain, call));
  if (chain.deferred) evidence.site = chain.site;
  if (chain.attempt?.phase === 'ended') evidence.startedBy = chain.attempt.test.titlePath();
  (chain.attempt ? liveMoments(chain) : observed.moments)?.assertionFails.emit(error, call);
}

/** In a callback of chai-as-promised we see only Chai's `assert`. This recovers the call that the user wrote. */
function deferredCall({ deferred = [], outcome }: Chain, check: Call): Call[] {
  const [first] = deferred;
  if (!first || (deferred.length > 1 && !outcome)) return [];
  // A message about the promise comes from `rejected` or `fulfilled`. Any other comes from a later link.
  const isOfPromise = /promise/.test(String(check.args[1] ?? check.args[2]));
  return isAboutRejection(first.name) === isOfPromise ? [{ ...check, ...first, outcome }] : [];
}

/** Chai cuts a stack off above its own wrapper, which would leave ours as the top frame. */
function dropOwnFrames(error: object): void {
  const stack = textOf(error, 'stack');
  try {
    if (stack !== undefined) Reflect.set(error, 'stack', withoutOwnFrames(stack));
  } catch {
    // The error keeps a stack that cannot be set.
  }
}
