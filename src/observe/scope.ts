import { AsyncContext } from '../platform/async-context.js';
import { processState } from '../platform/process-state.js';
import { captureSite } from '../platform/site.js';
import { withoutStubs } from '../platform/stubs.js';
import { syntax } from '../syntax/on-demand.js';
import { observed, type Attempt, type Chain, type HookRun } from './attempt.js';

/** What started the code that runs now: a test, a hook, or a chain whose promise has settled. */
export type Scope = Attempt | HookRun | Chain;

declare module '../platform/process-state.js' {
  interface ProcessState {
    scopes?: AsyncContext<Scope>;
  }
}

export const scopes = (processState.scopes ??= new AsyncContext<Scope>({
  override: () => observed.inside,
  // A chain that waits for a promise must be found again in that promise's callback.
  mayPause: () => !observed.attempt?.pending?.size,
}));

export const attemptOf = (scope: Scope | undefined): Attempt | undefined =>
  scope?.kind === 'attempt' ? scope : scope?.kind === 'chain' ? scope.attempt : undefined;

export const titlePathOf = (starter: Attempt | HookRun): string[] =>
  (starter.kind === 'hook' ? starter : starter.test).titlePath();

/** The test or hook that started the code which runs now. Where that is unknown, the one that is running. */
export function currentStarter(): Attempt | HookRun | undefined {
  const scope = scopes.current();
  return (scope?.kind === 'chain' ? scope.attempt : scope) ?? observed.running;
}

/** The attempt that an assertion made now belongs to; undefined in a hook. */
export function ownerOf(scope: Scope | undefined): Attempt | undefined {
  scopes.wake();
  const running = observed.attempt?.phase === 'running' ? observed.attempt : undefined;
  const starter = attemptOf(scope);
  if (starter?.phase !== 'ended') return running;
  return running && isWrittenIn(running, starter) ? running : starter;
}

/**
 * Whether the calling statement is written in the running test, and not in the test that started the code. A queue
 * that an earlier test started may run the callbacks of later tests.
 */
function isWrittenIn(running: Attempt, starter: Attempt): boolean {
  const site = captureSite(isWrittenIn);
  return withoutStubs(
    () => syntax().standsIn(site, running.test.body) && !syntax().standsIn(site, starter.test.body),
  );
}
