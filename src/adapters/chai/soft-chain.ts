import { fieldOf, isObject } from '../../platform/safe-reads.js';
import { rethrow } from '../../platform/rethrow.js';
import type { Assertion, Member } from './chai-internals.js';

/** Takes an error that a chain threw. Returns false if the error must reach the test after all. */
export type Catcher = (error: unknown) => boolean;

/** Replaces the rest of a chain after a failed step. Each property and call returns it again, but it has no `then`. */
const SPENT: Member = new Proxy(() => undefined, {
  get: (_target, key) => (key === 'then' || typeof key === 'symbol' ? undefined : SPENT),
  apply: () => SPENT,
});

/** These hold the subject, Chai's own state and Chai's class. They are not links of the chain. */
const NOT_LINKS = new Set<PropertyKey>(['_obj', '__flags', '__methods', 'constructor']);

/** Stands between the test and each link of a chain, and hands what the chain throws or rejects with to `catches`. */
export function softChain(assertion: Assertion, catches: Catcher): unknown {
  /** The latest `then` that chai-as-promised gave the chain, and our promise of its end. */
  let latest: { then: Member; end: Promise<unknown> } | undefined;

  function step(holder: object, take: () => unknown): unknown {
    let next: unknown;
    try {
      next = take();
    } catch (error) {
      if (catches(error)) return SPENT;
      rethrow(error);
    }
    if (typeof next === 'function') return guarded(next, holder);
    if (!isObject(next)) return next;
    const end = follow(next);
    // A plugin's method may return a plain promise in place of a link.
    return fieldOf(next, '__flags') ? guarded(next, holder) : (end ?? next);
  }

  /** Listens at once, so that a miss counts even if the test does not await the chain. */
  function follow(link: object): Promise<unknown> | undefined {
    const then = fieldOf(link, 'then') as Member | undefined;
    if (typeof then !== 'function') return undefined;
    if (then === latest?.then) return latest.end;
    const end = then.call(link, undefined, (error: unknown) => {
      // Only the last link decides: in `eventually.be.rejected`, the links before it reject.
      if (then === latest?.then && !catches(error)) rethrow(error);
    }) as Promise<unknown>;
    // oxlint-disable-next-line no-thenable -- it is only compared, and never awaited
    latest = { then, end };
    return end;
  }

  function guarded(link: object, holder: object): object {
    return new Proxy(link, {
      get(target, key): unknown {
        if (key === 'then' && latest) return latest.end.then.bind(latest.end);
        if (NOT_LINKS.has(key) || typeof key === 'symbol') return Reflect.get(target, key);
        return step(target, () => Reflect.get(target, key));
      },
      apply: (method, _receiver, args) => step(holder, () => Reflect.apply(method as Member, holder, args)),
    });
  }

  if (assertion.__flags) assertion.__flags.lucidSoft = true;
  return guarded(assertion, assertion);
}
