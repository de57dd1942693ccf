import { newChain, observed, type Attempt, type Chain } from '../../observe/attempt.js';
import { liveMoments, noteAssertion, noteCheck } from '../../observe/chains.js';
import { ownerOf, scopes } from '../../observe/scope.js';
import type { Assertion, Flags, Member } from './chai-internals.js';
import { UNCALLED } from './connectives.js';
import { noteFailure } from './failed-steps.js';
import { TAPS, type Tap } from './outcomes.js';
import { isAboutRejection, notePromise } from './promises.js';

const NO_ARGUMENTS: unknown[] = [];

/** On a wrapper of an `assert.*` function: the function that it wraps. */
export const WRAPPED = Symbol.for('mocha-lucid.wrapped');

/** Called for each new `Assertion`. One made by the user's code opens a chain. */
export function openChain(constructor: Member): void {
  if (observed.inside || observed.attempt?.phase !== 'running') return;
  const scope = scopes.current();
  if (scope?.kind === 'chain') return;
  const attempt = ownerOf(scope);
  if (attempt?.phase !== 'running') return;
  const chain = newChain(attempt);
  attempt.open.push(chain);
  attempt.moments.chainOpens.emit(chain, constructor);
}

/** Finds the chain of the assertion on which the user's code reads a property or calls a method. */
function enter(flags: Flags): Chain {
  const scope = scopes.current();
  if (scope?.kind === 'chain') return scope;
  const attempt = ownerOf(scope);
  const chain = (flags.lucid ??= claim(attempt, flags));
  chain.attempt = attempt;
  return chain;
}

function claim(attempt: Attempt | undefined, flags: Flags): Chain {
  // An `assert.*` function that was destructured before we wrapped it cuts stacks at our wrapper, which never ran.
  if (flags.lockSsfi)
    flags.ssfi = (flags.ssfi as { [WRAPPED]?: Member } | undefined)?.[WRAPPED] ?? flags.ssfi;
  return attempt?.open.findLast(isUntouched) ?? newChain(attempt);
}

const isUntouched = (chain: Chain): boolean => chain.last === undefined;

/** Runs one link of a chain: a getter, or with `args` a method. */
export function runStep(member: Member, assertion: Assertion, name: string, args?: unknown[]): unknown {
  const flags = assertion?.__flags;
  if (!flags) return Reflect.apply(member, assertion, args ?? NO_ARGUMENTS);
  const outer = observed.inside;
  const chain = outer ?? enter(flags);
  const subject = flags.object;
  let tap: Tap | undefined;
  observed.inside = chain;
  try {
    if (!outer) chain.last = name;
    tap = TAPS.get(name)?.(flags, args, chain);
    const result = Reflect.apply(member, assertion, tap?.args ?? args ?? NO_ARGUMENTS);
    if (!outer) {
      if (args) noteAssertion(chain);
      else if (typeof result === 'function') chain.last = UNCALLED;
      if (chain.assertedIn) liveMoments(chain)?.stepPasses.emit(name, subject, args);
      if (tap || flags['eventually'] || name === 'become') notePromise(chain, result, name, args);
    } else if (tap && isAboutRejection(name)) chain.deferred = [{ name, args: args ?? [] }];
    return result;
  } catch (error) {
    const call = { name, args: args ?? [], subject, flags: { ...flags }, outcome: tap?.outcome };
    noteFailure(error, chain, call, !outer);
    throw error;
  } finally {
    tap?.restore?.();
    observed.inside = outer;
  }
}

/** Wraps `Assertion.prototype.assert`, through which every check goes. */
export function watchChecks(check: Member): Member {
  function countedCheck(this: unknown, ...args: unknown[]): unknown {
    if (observed.inside) noteCheck(observed.inside);
    return Reflect.apply(check, this, args);
  }
  return function assert(this: unknown, ...args: unknown[]): unknown {
    return observed.inside
      ? countedCheck.apply(this, args)
      : runStep(countedCheck, this as Assertion, 'assert', args);
  };
}

/** Runs a function that is a whole assertion: `assert.equal`, `expect.fail`. */
export function runWhole(member: Member, receiver: unknown, name: string, args: unknown[]): unknown {
  if (observed.inside) return Reflect.apply(member, receiver, args);
  const scope = scopes.current();
  const chain = scope?.kind === 'chain' ? scope : newChain(ownerOf(scope));
  observed.inside = chain;
  try {
    noteAssertion(chain);
    const result = Reflect.apply(member, receiver, args);
    liveMoments(chain)?.stepPasses.emit(name, args[0], [args[1]]);
    notePromise(chain, result, name, undefined);
    return result;
  } catch (error) {
    const call = { name: `assert.${name}`, args: args.slice(1), subject: args[0], flags: {} };
    noteFailure(error, chain, call, true);
    throw error;
  } finally {
    observed.inside = undefined;
  }
}
