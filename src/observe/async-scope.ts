import { createHook, executionAsyncResource } from 'node:async_hooks';
import { shared } from '../platform/shared.js';
import { observed, type Attempt, type Chain } from './state.js';

/** What started the code that runs now: a test, or a chain whose promise has settled. */
export type Scope = Attempt | Chain | undefined;

const SCOPE = Symbol.for('mocha-lucid.scope');

type Resource = { [SCOPE]?: Scope };

/**
 * Servers, sockets and workers serve later tests too, so what they call back belongs to whichever test is running.
 * AsyncLocalStorage cannot tell them from timers and promises, hence a hook of our own.
 */
const LONG_LIVED =
  /^(?:TCP(?:SERVER)?WRAP|PIPE(?:SERVER)?WRAP|TLSWRAP|UDPWRAP|TTYWRAP|JSSTREAM|HTTPINCOMINGMESSAGE|HTTP2SESSION|MESSAGEPORT|WORKER|FSEVENTWRAP|STATWATCHER|SIGNALWRAP)$/;

export const currentScope = (): Scope => (executionAsyncResource() as Resource)[SCOPE];

const hook = shared('scope hook', () =>
  createHook({
    init(_id, type, _trigger, resource: Resource) {
      const scope = observed.inside ?? currentScope();
      if (scope && (type === 'PROMISE' || !LONG_LIVED.test(type))) resource[SCOPE] = scope;
    },
  }),
);

/** Following scopes costs time for each promise, so `late=off` does without. */
export function followScopes(on: boolean): void {
  if (on) hook.enable();
  else hook.disable();
}

export function inScope<Result>(scope: Scope, action: () => Result): Result {
  const resource = executionAsyncResource() as Resource;
  const outer = resource[SCOPE];
  resource[SCOPE] = scope;
  try {
    return action();
  } finally {
    resource[SCOPE] = outer;
  }
}

export const attemptOf = (scope: Scope): Attempt | undefined =>
  scope?.kind === 'chain' ? scope.attempt : scope;
