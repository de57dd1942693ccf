import { fieldOf } from '../platform/errors.js';
import { inScope } from './async-scope.js';
import { forgetCaught } from './caught.js';
import type { Flags, Member } from './chai-internals.js';
import type { Outcome } from './evidence.js';
import { reportingThen } from './promises.js';
import { observed, type Chain } from './state.js';

/** Stands between Chai and the user's function or promise, for the length of one call. */
export interface Spy {
  args?: unknown[];
  outcome?: Outcome;
  restore?(): void;
}

type StartSpy = (flags: Flags, args: unknown[] | undefined, chain: Chain) => Spy | undefined;

/** A function that Chai calls is the user's code again: its assertions are its own. A proxy keeps its name. */
function asUserCode(
  callback: Member,
  chain: Chain,
  onCall?: () => void,
  onEnd?: (outcome: Outcome) => void,
): Member {
  return new Proxy(callback, {
    apply(target, receiver, args: unknown[]) {
      const outer = observed.inside;
      const opened = chain.attempt?.open.length ?? 0;
      observed.inside = undefined;
      onCall?.();
      try {
        const value = inScope(chain.attempt, () => Reflect.apply(target, receiver, args));
        onEnd?.({ kind: 'returned', value });
        return value;
      } catch (error) {
        // The error may have cut a chain short, and that is no slip of its author's.
        chain.attempt?.open.splice(opened);
        onEnd?.({ kind: 'threw', value: error });
        throw error;
      } finally {
        observed.inside = outer;
      }
    },
  });
}

/** Swaps the subject for a stand-in. It is put back as soon as Chai uses it, so that messages show the real one. */
function swapSubject(flags: Flags, create: (restore: () => void) => unknown): () => void {
  const subject = flags.object;
  const restore = (): void => {
    if (flags.object === standIn) flags.object = subject;
  };
  const standIn = create(restore);
  flags.object = standIn;
  return restore;
}

const spyOnSubject: StartSpy = (flags, args, chain) => {
  const subject = flags.object;
  if (!args || typeof subject !== 'function') return undefined;
  const spy: Spy = {};
  spy.restore = swapSubject(flags, (restore) =>
    asUserCode(subject as Member, chain, restore, (outcome) => {
      spy.outcome = outcome;
      if (outcome.kind === 'threw') forgetCaught(chain, outcome.value);
    }),
  );
  return spy;
};

const spyOnArgument: StartSpy = (_flags, args, chain) =>
  typeof args?.[0] === 'function' ? { args: args.with(0, asUserCode(args[0] as Member, chain)) } : undefined;

/** A second `then()` of our own would run a lazy query twice, so we listen in on chai-as-promised's. */
const spyOnPromise: StartSpy = (flags, _args, chain) => {
  const subject = flags.object;
  const then = fieldOf(subject, 'then');
  if (typeof then !== 'function') return undefined;
  const listening = reportingThen((then as Member).bind(subject), (outcome) => {
    chain.outcome = outcome;
    if (outcome.kind === 'rejected') forgetCaught(chain, outcome.value);
  });
  const standIn = new Proxy(
    {},
    { get: (_target, key) => (key === 'then' ? listening : fieldOf(subject, key)) },
  );
  return { restore: swapSubject(flags, () => standIn) };
};

const named = (names: string, start: StartSpy): [string, StartSpy][] =>
  names.split(' ').map((name) => [name, start]);

export const SPIES = new Map([
  ...named('throw throws Throw change changes increase increases decrease decreases', spyOnSubject),
  ...named('satisfy satisfies notify', spyOnArgument),
  ...named('rejected rejectedWith fulfilled', spyOnPromise),
]);
