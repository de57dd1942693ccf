import type { Outcome } from '../../explain/evidence.js';
import type { Chain } from '../../observe/attempt.js';
import { inspect, types } from '../../platform/builtins.js';
import { apply, getOwnPropertyDescriptor, Weak, wrapMethod } from '../../platform/originals.js';
import { captureSite } from '../../platform/site.js';
import type { Assertion, Member } from './chai-internals.js';

const OURS = Symbol.for('mocha-lucid.then');

export const isAboutRejection = (name: string): boolean =>
  name === 'rejected' || name === 'rejectedWith' || name === 'fulfilled';

/** A `then` that reports how the promise settled. It adds no handler, so an unhandled rejection stays unhandled. */
export function reportingThen(then: Member, report: (outcome: Outcome) => void): Member {
  return (onFulfilled, onRejected) =>
    then(
      (value: unknown) => {
        report({ kind: 'fulfilled', value });
        return typeof onFulfilled === 'function' ? (onFulfilled as Member)(value) : value;
      },
      (value: unknown) => {
        report({ kind: 'rejected', value });
        if (typeof onRejected === 'function') return (onRejected as Member)(value);
        throw value;
      },
    );
}

/**
 * Notes a chain that a plugin has made thenable, as chai-as-promised and Hardhat do, or whose method is `async`.
 * It is pending until it checks something, or until it is seen to settle.
 */
export function notePromise(chain: Chain, result: unknown, name: string, args: unknown[] | undefined): void {
  if (typeof result !== 'object' || result === null || !('then' in result)) return;
  const assertion = result as Assertion;
  const then = getOwnPropertyDescriptor(result, 'then')?.value as Member | undefined;
  const isThenable = typeof then === 'function' && !(OURS in then) && assertion.__flags !== undefined;
  if (!isThenable && (then || !types.isPromise(result))) return;
  // The failure will be thrown in a promise callback, whose stack has no line of the user's.
  chain.site ??= captureSite(notePromise);
  if (args || isAboutRejection(name))
    chain.deferred = [...(chain.deferred ?? []), { name, args: args ?? [] }];
  const { attempt } = chain;
  if (attempt?.phase !== 'running') return;
  const pending = (attempt.pending ??= new Set()).add(chain);
  if (!isThenable) return void (chain.promise = new Weak(result));
  const ours: Member = reportingThen(then.bind(assertion), () => {
    if (assertion.then === ours) pending.delete(chain);
  });
  // oxlint-disable-next-line no-thenable -- the plugin made it one
  assertion.then = Object.assign(ours, { [OURS]: true });
  // Hardhat adds a `catch`, which does not go through `then`.
  if (!getOwnPropertyDescriptor(result, 'catch')) return;
  wrapMethod(result, 'catch', (method, receiver, handlers) => {
    pending.delete(chain);
    return apply(method, receiver, handlers);
  });
}

/** Drops the chains whose own promise has settled. Asking through `then` would hide an unhandled rejection. */
export function dropSettled(pending: Set<Chain>): void {
  for (const chain of pending) {
    if (!chain.promise) continue;
    const state = inspect(chain.promise.deref(), { depth: 0, customInspect: false });
    if (!/^[^{]*\{\s*<pending>/.test(state)) pending.delete(chain);
  }
}
