import { fieldOf, isObject, textOf } from '../platform/errors.js';
import { load } from '../platform/load.js';
import { withoutOwnFrames } from '../platform/own-frames.js';
import { captureSite } from '../platform/site.js';
import { countChain, SEARCH_DEPTH } from './counting.js';
import { evidenceFor, type Call } from './evidence.js';
import { isAboutRejection } from './promises.js';
import type { CaughtFailure, Chain } from './state.js';

/** A test that catches more failures than this does so on purpose, and each one kept slows its later assertions. */
const MAX_CAUGHT = 20;

type Step = Pick<Call, 'name' | 'subject'> & { args: unknown[] | undefined };

/** Records an error on its way out of Chai. `isOutermost` says that the user's code sees it next. */
export function noteFailure(error: unknown, chain: Chain, call: Call, isOutermost: boolean): void {
  if (!isObject(error)) return;
  const isAssertionError = textOf(error, 'name') === 'AssertionError';
  if (isAssertionError) evidenceFor(error).calls.push(call);
  if (!isOutermost) return;
  countChain(chain);
  dropOwnFrames(error);
  const evidence = evidenceFor(error);
  if (!isAssertionError) return void (evidence.interrupted = call);
  if (call.name === 'assert') evidence.calls.push(...deferredCall(chain, call));
  if (chain.deferred) evidence.site = chain.site;
  const { attempt } = chain;
  if (attempt?.phase === 'ended') evidence.startedBy = attempt.test.titlePath();
  if (attempt?.phase !== 'running') return;
  const caught = (attempt.caught ??= []);
  if (caught.length < MAX_CAUGHT && !caught.some((each) => each.error === error)) {
    caught.push({ error, unconditional: call.name === 'assert.fail', site: evidence.site });
  }
}

/** Where chai-as-promised calls back, only `assert` is ours to see. This is the call that the user wrote. */
function deferredCall({ deferred = [], outcome }: Chain, check: Call): Call[] {
  const [first] = deferred;
  if (!first || (deferred.length > 1 && !outcome)) return [];
  // After `rejected`, a later link fails by its own name.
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

/** Chai was asked to expect this error. */
export function forgetCaught({ attempt }: Chain, error: unknown): void {
  if (attempt?.caught) attempt.caught = attempt.caught.filter((each) => each.error !== error);
}

/** After a step that passed: forgets the failures that it shows to be harmless. */
export function excuseCaught({ attempt }: Chain, step: Step): void {
  if (!attempt?.caught?.length) return;
  const { isSameLine } = load('#sources');
  const here = captureSite(excuseCaught, SEARCH_DEPTH);
  attempt.caught = attempt.caught.filter(
    (caught) => !isExamined(caught, step) && !isSameLine(here, caught.site ?? caught.error),
  );
}

/** The tests of a plugin catch its failures in order to look at them. */
function isExamined({ error, unconditional }: CaughtFailure, { name, args, subject }: Step): boolean {
  if (unconditional) return false;
  if (subject === error) return /property/i.test(name) || fieldOf(args?.[0], 'name') === 'AssertionError';
  return (
    typeof subject === 'string' &&
    (subject === textOf(error, 'message') || subject === textOf(error, 'stack'))
  );
}
