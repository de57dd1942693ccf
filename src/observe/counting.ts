import { load } from '../platform/load.js';
import { captureSite } from '../platform/site.js';
import { attemptOf, currentScope, type Scope } from './async-scope.js';
import { checksCounter } from './checks-counter.js';
import { newChain, observed, type Attempt, type Chain } from './state.js';

/** Enough to get past Chai and its plugins to the user's line. */
export const SEARCH_DEPTH = 30;

/** The attempt that an assertion made now belongs to; undefined in a hook. */
export function ownerOf(scope: Scope): Attempt | undefined {
  const running = observed.attempt?.phase === 'running' ? observed.attempt : undefined;
  const starter = attemptOf(scope);
  if (starter?.phase !== 'ended') return running;
  return running && isWrittenIn(running, starter) ? running : starter;
}

/** A queue that an earlier test started runs later tests' callbacks in its own scope. The source tells whose they are. */
function isWrittenIn(running: Attempt, starter: Attempt): boolean {
  const { standsIn } = load('#sources');
  const site = captureSite(isWrittenIn, SEARCH_DEPTH);
  return standsIn(site, running.test.body) && !standsIn(site, starter.test.body);
}

/** Counts a chain as an assertion, once. */
export function countChain(chain: Chain): void {
  const { attempt } = chain;
  if (attempt?.phase === 'ended') {
    if (!chain.reportedLate) attempt.onLate(chain.site ?? captureSite(countChain, SEARCH_DEPTH));
    chain.reportedLate = true;
    return;
  }
  const tally = attempt ?? observed.hooks;
  if (chain.countedIn === tally) return;
  chain.countedIn = tally;
  tally.assertions++;
  if (attempt) close(attempt.open, chain);
}

function close(open: Chain[], chain: Chain): void {
  const index = open.lastIndexOf(chain);
  if (index === open.length - 1) open.pop();
  else if (index >= 0) open.splice(index, 1);
}

export function countCheck(chain: Chain): void {
  countChain(chain);
  const { attempt } = chain;
  if (attempt?.phase !== 'running') return;
  attempt.checks++;
  attempt.pending?.delete(chain);
  checksCounter.current?.count();
}

/** Counts an assertion of another library, as one assertion and one check. */
export function countAssertion(): void {
  countCheck(observed.inside ?? newChain(ownerOf(currentScope())));
}
