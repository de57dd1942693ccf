import { currentScope } from './async-scope.js';
import { excuseCaught, noteFailure } from './caught.js';
import type { Assertion, Flags, Member } from './chai-internals.js';
import { countChain, countCheck, ownerOf } from './counting.js';
import { siteOfNewChain, UNCALLED } from './dangling.js';
import { isAboutRejection, notePromise } from './promises.js';
import { newChain, observed, type Attempt, type Chain } from './state.js';
import { SPIES, type Spy } from './spies.js';

const NO_ARGUMENTS: unknown[] = [];

/** On a wrapper of an `assert.*` function: the function that it wraps. */
export const WRAPPED = Symbol.for('mocha-lucid.wrapped');

/** Called for each new `Assertion`. One made by the user's code opens a chain. */
export function openChain(constructor: Member): void {
  if (observed.inside || observed.attempt?.phase !== 'running' || !observed.attempt.findsDangling) return;
  const scope = currentScope();
  if (scope?.kind === 'chain') return;
  const attempt = ownerOf(scope);
  if (attempt?.phase === 'running') attempt.open.push(newChain(attempt, siteOfNewChain(constructor)));
}

/** The chain that a property or method is being used on, where no other is running. */
function enter(flags: Flags): Chain {
  const scope = currentScope();
  if (scope?.kind === 'chain') return scope;
  const attempt = ownerOf(scope);
  const chain = (flags.lucid ??= claim(attempt, flags));
  chain.attempt = attempt;
  return chain;
}

function claim(attempt: Attempt | undefined, flags: Flags): Chain {
  // An `assert.*` function that was destructured before we wrapped it names our wrapper, which is not on the stack.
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
  let spy: Spy | undefined;
  observed.inside = chain;
  try {
    if (!outer) chain.last = name;
    spy = SPIES.get(name)?.(flags, args, chain);
    const result = Reflect.apply(member, assertion, spy?.args ?? args ?? NO_ARGUMENTS);
    if (!outer) {
      if (args) countChain(chain);
      else if (typeof result === 'function') chain.last = UNCALLED;
      if (chain.attempt?.caught && chain.countedIn) excuseCaught(chain, { name, args, subject });
      if (spy || flags['eventually'] || name === 'become') notePromise(chain, result, name, args);
    } else if (spy && isAboutRejection(name)) chain.deferred = [{ name, args: args ?? [] }];
    return result;
  } catch (error) {
    const call = { name, args: args ?? [], subject, flags: { ...flags }, outcome: spy?.outcome };
    noteFailure(error, chain, call, !outer);
    throw error;
  } finally {
    spy?.restore?.();
    observed.inside = outer;
  }
}

/** Wraps `Assertion.prototype.assert`, through which every check goes. */
export function watchChecks(check: Member): Member {
  function countedCheck(this: unknown, ...args: unknown[]): unknown {
    if (observed.inside) countCheck(observed.inside);
    return Reflect.apply(check, this, args);
  }
  return function assert(this: unknown, ...args: unknown[]): unknown {
    if (!observed.inside) return runStep(countedCheck, this as Assertion, 'assert', args);
    countCheck(observed.inside);
    return Reflect.apply(check, this, args);
  };
}

/** Runs a function that is a whole assertion: `assert.equal`, `expect.fail`. */
export function runWhole(member: Member, receiver: unknown, name: string, args: unknown[]): unknown {
  if (observed.inside) return Reflect.apply(member, receiver, args);
  const scope = currentScope();
  const chain = scope?.kind === 'chain' ? scope : newChain(ownerOf(scope));
  observed.inside = chain;
  try {
    countChain(chain);
    const result = Reflect.apply(member, receiver, args);
    if (chain.attempt?.caught) excuseCaught(chain, { name, args: args.slice(1), subject: args[0] });
    notePromise(chain, result, name, undefined);
    return result;
  } catch (error) {
    noteFailure(
      error,
      chain,
      { name: `assert.${name}`, args: args.slice(1), subject: args[0], flags: {} },
      true,
    );
    throw error;
  } finally {
    observed.inside = undefined;
  }
}
