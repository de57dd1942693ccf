import { newChain, observed, type Attempt, type Chain } from '../../observe/attempt.js';
import { liveMoments, noteAssertion, noteCheck } from '../../observe/chains.js';
import { ownerOf, scopes } from '../../observe/scope.js';
import { guarded } from '../../platform/guard.js';
import { apply, setOf } from '../../platform/originals.js';
import { rethrow } from '../../platform/rethrow.js';
import { fieldOf, isObject } from '../../platform/safe-reads.js';
import type { Assertion, Flags, Member } from './chai-internals.js';
import { CONNECTIVES, UNCALLED } from './connectives.js';
import { noteFailedCheck, noteFailure } from './failed-steps.js';
import { TAPS, type Tap } from './outcomes.js';
import { isAboutRejection, notePromise } from './promises.js';

const NO_ARGUMENTS: unknown[] = [];

/** These functions call another one of `assert` once their promise has settled. That call is the one that counts. */
const CHECKS_LATER = setOf('becomes doesNotBecome');

/** On a wrapper of an `assert.*` function: the function that it wraps. */
export const WRAPPED = Symbol.for('mocha-lucid.wrapped');

/** Called for each new `Assertion`. One made by the user's code opens a chain. */
export const openChain = guarded((constructor: Member): void => {
  if (observed.inside || observed.attempt?.phase !== 'running') return;
  const scope = scopes.current();
  if (scope?.kind === 'chain') return;
  const attempt = ownerOf(scope);
  if (attempt?.phase !== 'running') return;
  const chain = newChain(attempt);
  // Here and below we call no array method, since a test may have replaced it or be counting its calls.
  attempt.open[attempt.open.length] = chain;
  attempt.moments.chainOpens.emit(chain, constructor);
});

/** Finds the chain of the assertion on which the user's code reads a property or calls a method. */
const enter = guarded((flags: Flags): Chain => {
  const scope = scopes.current();
  if (scope?.kind === 'chain') return scope;
  // Where promises are not followed, a chain that still waited as its test ended must not move on to the next test.
  if (flags.lucid?.isLate && flags.lucid.deferred) return flags.lucid;
  const attempt = ownerOf(scope);
  const chain = (flags.lucid ??= claim(attempt, flags));
  chain.attempt = attempt;
  return chain;
});

function claim(attempt: Attempt | undefined, flags: Flags): Chain {
  // An `assert.*` function that was destructured before we wrapped it cuts stacks at our wrapper, which never ran.
  if (flags.lockSsfi)
    flags.ssfi = (flags.ssfi as { [WRAPPED]?: Member } | undefined)?.[WRAPPED] ?? flags.ssfi;
  const open = attempt?.open ?? [];
  for (let index = open.length - 1; index >= 0; index--) {
    const chain = open[index];
    if (chain && chain.last === undefined) return chain;
  }
  return newChain(attempt);
}

/** A plugin's link may clear the flags, or go on with a new assertion. What follows is still the same chain. */
function passOn(chain: Chain, next: unknown): void {
  const flags = fieldOf(next, '__flags');
  if (isObject(flags)) (flags as Flags).lucid ??= chain;
}

/** A link that the user's code has read, or called with `args`. `subject` is what the chain was about before it. */
interface Step {
  name: string;
  subject: unknown;
  args: unknown[] | undefined;
  flags: Flags;
}

const noteStep = guarded((chain: Chain, { name, subject, args, flags }: Step, result: unknown) => {
  if (args) noteAssertion(chain);
  else if (chain.isUncalled) chain.last = UNCALLED;
  if (!flags.lucid || !CONNECTIVES[name]) passOn(chain, result);
  if (chain.assertedIn) liveMoments(chain)?.stepPasses.emit(name, subject, args, flags);
  if (!CONNECTIVES[name] || flags['eventually']) notePromise(chain, result, name, args);
});

/** Runs one link of a chain: a getter, or with `args` a method. */
export function runStep(member: Member, assertion: Assertion, name: string, args?: unknown[]): unknown {
  const flags = assertion?.__flags;
  const outer = observed.inside;
  const chain = flags && (outer ?? enter(flags));
  if (!flags || !chain) return apply(member, assertion, args ?? NO_ARGUMENTS);
  const subject = flags.object;
  let tap: Tap | undefined;
  observed.inside = chain;
  try {
    if (!outer) {
      chain.last = name;
      observed.unusedName = undefined;
    }
    tap = TAPS[name]?.(flags, args, chain);
    const result = apply(member, assertion, tap?.args ?? args ?? NO_ARGUMENTS);
    chain.isUncalled = !args && typeof result === 'function';
    if (!outer) noteStep(chain, { name, subject, args, flags }, result);
    else if (tap && isAboutRejection(name)) chain.deferred = [{ name, args: args ?? [] }];
    return result;
  } catch (error) {
    const call = { name, args: args ?? [], subject, flags: { ...flags }, outcome: tap?.outcome };
    noteFailure(error, chain, call, !outer);
    rethrow(error);
  } finally {
    tap?.restore?.();
    observed.inside = outer;
  }
}

/** Makes `Assertion.prototype.assert`, through which every check goes, count them. */
export function countChecks(check: Member): Member {
  return function countedCheck(this: unknown, ...args: unknown[]): unknown {
    if (observed.inside) noteCheck(observed.inside);
    return apply(check, this, args);
  };
}

/** Wraps `Assertion.prototype.assert` to learn who calls it with a failing verdict. `eql` is Chai's deep comparison. */
export function watchChecks(check: Member, eql: unknown): Member {
  return function assert(this: unknown, ...args: unknown[]): unknown {
    try {
      return observed.inside ? apply(check, this, args) : runStep(check, this as Assertion, 'assert', args);
    } catch (error) {
      const flags = { ...(this as Assertion | undefined)?.__flags };
      const hasCustomEquality = (flags['eql'] ?? eql) !== eql;
      noteFailedCheck(error, assert, { flags, expected: args[3], hasCustomEquality });
      rethrow(error);
    }
  };
}

const enterWhole = guarded((): Chain => {
  const scope = scopes.current();
  return scope?.kind === 'chain' ? scope : newChain(ownerOf(scope));
});

const noteWhole = guarded((chain: Chain, name: string, args: unknown[], result: unknown) => {
  // A plugin that turns `.true` into a method leaves `assert.isTrue` checking nothing.
  if (!chain.isUncalled && !CHECKS_LATER[name]) noteAssertion(chain);
  // An assertion that waits for a promise will check later, and must find this chain then.
  passOn(chain, result);
  liveMoments(chain)?.stepPasses.emit(name, args[0], [args[1]]);
  notePromise(chain, result, name, undefined);
});

/** Runs a function that is a whole assertion: `assert.equal`, `expect.fail`. */
export function runWhole(member: Member, receiver: unknown, name: string, args: unknown[]): unknown {
  if (observed.inside) return apply(member, receiver, args);
  const chain = enterWhole();
  if (!chain) return apply(member, receiver, args);
  observed.inside = chain;
  try {
    const result = apply(member, receiver, args);
    noteWhole(chain, name, args, result);
    return result;
  } catch (error) {
    const [subject, ...rest] = args;
    noteFailure(error, chain, { name: `assert.${name}`, args: rest, subject, flags: {} }, true);
    rethrow(error);
  } finally {
    observed.inside = undefined;
  }
}
