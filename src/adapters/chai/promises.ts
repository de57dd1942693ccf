import type { Outcome } from '../../explain/evidence.js';
import type { Chain } from '../../observe/attempt.js';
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

/** A chain that chai-as-promised made thenable is pending until it checks something or is seen to settle. */
export function notePromise(chain: Chain, result: unknown, name: string, args: unknown[] | undefined): void {
  if (typeof result !== 'object' || result === null) return;
  const assertion = result as Assertion;
  const then = Object.getOwnPropertyDescriptor(result, 'then')?.value as Member | undefined;
  if (typeof then !== 'function' || OURS in then || !assertion.__flags) return;
  // The failure will be thrown in a promise callback, whose stack has no line of the user's.
  chain.site ??= captureSite(notePromise);
  if (args || isAboutRejection(name))
    chain.deferred = [...(chain.deferred ?? []), { name, args: args ?? [] }];
  const { attempt } = chain;
  if (attempt?.phase !== 'running') return;
  const pending = (attempt.pending ??= new Set()).add(chain);
  const ours: Member = reportingThen(then.bind(assertion), () => {
    if (assertion.then === ours) pending.delete(chain);
  });
  // oxlint-disable-next-line no-thenable -- chai-as-promised made it one
  assertion.then = Object.assign(ours, { [OURS]: true });
}
