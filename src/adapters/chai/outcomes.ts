import { evidenceFor, type Outcome } from '../../explain/evidence.js';
import { observed, type Chain } from '../../observe/attempt.js';
import { liveMoments } from '../../observe/chains.js';
import { scopes } from '../../observe/scope.js';
import { guarded } from '../../platform/guard.js';
import { apply } from '../../platform/originals.js';
import { rethrow } from '../../platform/rethrow.js';
import { fieldOf } from '../../platform/safe-reads.js';
import type { Flags, Member } from './chai-internals.js';
import { reportingThen } from './promises.js';

/** Stands between Chai and the user's function or promise during one call, to learn what came of it. */
export interface Tap {
  args?: unknown[];
  outcome?: Outcome;
  restore?(): void;
}

type StartTap = (flags: Flags, args: unknown[] | undefined, chain: Chain) => Tap | undefined;

/** Wraps a callback that Chai will call, so that assertions inside it are chains of their own. A proxy keeps its name. */
function asUserCode(callback: Member, chain: Chain, onCall?: () => void, onEnd?: (outcome: Outcome) => void) {
  return new Proxy(callback, {
    apply(target, receiver, args: unknown[]) {
      const outer = observed.inside;
      const opened = chain.attempt?.open.length ?? 0;
      observed.inside = undefined;
      onCall?.();
      try {
        const value = scopes.run(chain.attempt, () => apply(target, receiver, args));
        onEnd?.({ kind: 'returned', value });
        return value;
      } catch (error) {
        // The error may have interrupted a chain, which must not be reported as dangling.
        const open = chain.attempt?.open ?? [];
        if (open.length > opened) open.length = opened;
        onEnd?.({ kind: 'threw', value: error });
        rethrow(error);
      } finally {
        observed.inside = outer;
      }
    },
  });
}

/**
 * Swaps the subject for a wrapper, and returns the function that puts it back, so that messages show the real
 * subject.
 */
function swapSubject(flags: Flags, create: (restore: () => void) => unknown): () => void {
  const subject = flags.object;
  const restore = (): void => {
    if (flags.object === wrapper) flags.object = subject;
  };
  const wrapper = create(restore);
  flags.object = wrapper;
  return restore;
}

const tapSubject: StartTap = (flags, args, chain) => {
  const subject = flags.object;
  if (!args || typeof subject !== 'function') return undefined;
  const tap: Tap = {};
  tap.restore = swapSubject(flags, (restore) =>
    asUserCode(subject as Member, chain, restore, (outcome) => {
      tap.outcome = outcome;
      liveMoments(chain)?.subjectEnds.emit(outcome);
      if (outcome.kind === 'threw') liveMoments(chain)?.errorIsExpected.emit(outcome.value);
    }),
  );
  return tap;
};

const tapArgument: StartTap = (_flags, args, chain) => {
  const [callback, ...rest] = args ?? [];
  return typeof callback === 'function'
    ? { args: [asUserCode(callback as Member, chain), ...rest] }
    : undefined;
};

/** A second `then()` of our own would run a lazy query twice, so we listen in on chai-as-promised's. */
const tapPromise: StartTap = (flags, _args, chain) => {
  const subject = flags.object;
  const then = fieldOf(subject, 'then');
  if (typeof then !== 'function') return undefined;
  const listening = reportingThen(guardedThen((then as Member).bind(subject), chain), (outcome) => {
    chain.outcome = outcome;
    if (outcome.kind === 'rejected') liveMoments(chain)?.errorIsExpected.emit(outcome.value);
  });
  const get = (_target: object, key: PropertyKey) => (key === 'then' ? listening : fieldOf(subject, key));
  const getPrototypeOf = () => Reflect.getPrototypeOf(subject as object);
  return { restore: swapSubject(flags, () => new Proxy({}, { get, getPrototypeOf })) };
};

/**
 * Keeps a rejection's reason as evidence if a plugin's handler crashes on it, as it may on `null`. The plugin's
 * TypeError alone would not say what the reason was.
 */
function guardedThen(then: Member, chain: Chain): Member {
  return (onFulfilled, onRejected) =>
    then(onFulfilled, (reason: unknown) => {
      try {
        return (onRejected as Member)(reason);
      } catch (error) {
        if (error instanceof TypeError && error !== reason) {
          const interrupted = {
            name: 'rejected',
            args: [],
            subject: undefined,
            flags: {},
            outcome: chain.outcome,
          };
          Object.assign(evidenceFor(error), { interrupted, site: chain.site });
        }
        rethrow(error);
      }
    });
}

const named = (names: string, start: StartTap): [string, StartTap][] =>
  names.split(' ').map((name) => [name, guarded(start)]);

/** The assertions that call the user's code or wait for it, by name. */
export const TAPS = Object.setPrototypeOf(
  Object.fromEntries([
    ...named('throw throws Throw change changes increase increases decrease decreases', tapSubject),
    ...named('satisfy satisfies notify', tapArgument),
    ...named('rejected rejectedWith fulfilled', tapPromise),
  ]),
  null,
) as Record<string, StartTap | undefined>;
