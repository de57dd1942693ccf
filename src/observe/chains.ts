import { guarded } from '../platform/guard.js';
import { apply } from '../platform/originals.js';
import { withoutStubs } from '../platform/stubs.js';
import { CheckMoments, observed, type Chain } from './attempt.js';
import { ownerOf, scopes } from './scope.js';

/** Notes that a chain has checked something. It then counts as an assertion, once. */
export function noteAssertion(chain: Chain): void {
  const { attempt } = chain;
  if (attempt?.phase === 'ended') {
    if (!chain.isLate) withoutStubs(() => attempt.moments.chainIsLate.emit(chain, attempt));
    chain.isLate = true;
  } else if (chain.assertedIn !== (attempt ?? 'hook')) {
    chain.assertedIn = attempt ?? 'hook';
    (attempt ?? observed).moments?.chainAsserts.emit(attempt);
    if (attempt) close(attempt.open, chain);
  }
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
  attempt.moments.checkRuns.emit(attempt);
}

/** Notes an assertion that is no chain. One that a Chai plugin makes is a part of that plugin's chain. */
export const noteOtherAssertion = guarded(() => {
  if (observed.inside) return;
  const attempt = ownerOf(scopes.current());
  if (attempt?.phase !== 'ended') (attempt ?? observed).moments?.otherAsserts.emit(attempt);
});

export function noteOtherFailure(error: object, isUnconditional: boolean): void {
  const attempt = observed.inside ? undefined : ownerOf(scopes.current());
  if (attempt?.phase === 'running') attempt.moments.otherFails.emit(error, isUnconditional);
}

/** The moments to tell of what a chain does, if its test is still running. */
export const liveMoments = ({ attempt }: Chain): CheckMoments | undefined =>
  attempt?.phase === 'running' ? attempt.moments : undefined;
