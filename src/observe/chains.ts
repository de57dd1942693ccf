import { guarded } from '../platform/guard.js';
import { apply } from '../platform/originals.js';
import { withoutStubs } from '../platform/stubs.js';
import { newChain, observed, type Attempt, type Chain, type CheckMoments, type Counts } from './attempt.js';
import { ownerOf, scopes } from './scope.js';

/** Notes that a chain has checked something. It then counts as an assertion, once. */
export function noteAssertion(chain: Chain): void {
  const { attempt } = chain;
  if (attempt?.phase === 'ended') {
    if (!chain.isLate) withoutStubs(() => attempt.moments.chainIsLate.emit(chain, attempt));
    chain.isLate = true;
  } else if (chain.assertedIn !== (attempt ?? 'hook')) {
    chain.assertedIn = attempt ?? 'hook';
    count(attempt, 'assertions')?.chainAsserts.emit(attempt);
    if (attempt) close(attempt.open, chain);
  }
}

/** Adds one to a count of the attempt, or else of the hooks. Returns the moments of that run. */
function count(attempt: Attempt | undefined, name: keyof Counts): CheckMoments | undefined {
  const { moments } = attempt ?? observed;
  if (!moments) return undefined;
  (attempt ?? moments.inHooks)[name]++;
  moments.progress++;
  return moments;
}

/** Taken at load, since a test may replace it. Shortening an array through `length` is several times slower. */
const { pop } = Array.prototype;

/** Looks up no array method, since the test may have replaced it. */
function close(open: Chain[], chain: Chain): void {
  let index = open.length - 1;
  while (index >= 0 && open[index] !== chain) index--;
  if (index < 0) return;
  for (; index < open.length - 1; index++) open[index] = open[index + 1] as Chain;
  apply(pop, open, []);
}

export function noteCheck(chain: Chain): void {
  noteAssertion(chain);
  const { attempt } = chain;
  if (attempt?.phase !== 'running') return;
  attempt.pending?.delete(chain);
  attempt.checks++;
  attempt.moments.progress++;
}

/** Notes a call of `countAssertion()`. One that a Chai plugin makes is a check of that plugin's chain. */
export function noteUsersCount(): void {
  if (observed.inside) return noteCheck(observed.inside);
  const attempt = ownerOf(scopes.current());
  noteCheck(newChain(attempt));
  if (attempt?.phase !== 'ended') count(attempt, 'countedByUser');
}

/** Notes an assertion that is no chain. One that a Chai plugin makes is a part of that plugin's chain. */
export const noteOtherAssertion = guarded(() => {
  if (observed.inside) return;
  const attempt = ownerOf(scopes.current());
  if (attempt?.phase !== 'ended') count(attempt, 'otherAssertions')?.otherAsserts.emit(attempt);
});

export function noteOtherFailure(error: object, isUnconditional: boolean): void {
  const attempt = observed.inside ? undefined : ownerOf(scopes.current());
  if (attempt?.phase === 'running') attempt.moments.otherFails.emit(error, isUnconditional);
}

/** The moments to tell of what a chain does, if its test is still running. */
export const liveMoments = ({ attempt }: Chain): CheckMoments | undefined =>
  attempt?.phase === 'running' ? attempt.moments : undefined;
