import { CheckMoments, observed, type Chain } from './attempt.js';

/** Notes that a chain has checked something. It then counts as an assertion, once. */
export function noteAssertion(chain: Chain): void {
  const { attempt } = chain;
  if (attempt?.phase === 'ended') {
    if (!chain.isLate) attempt.moments.chainIsLate.emit(chain, attempt);
    chain.isLate = true;
  } else if (chain.assertedIn !== (attempt ?? 'hook')) {
    chain.assertedIn = attempt ?? 'hook';
    (attempt ?? observed).moments?.chainAsserts.emit(attempt);
    if (attempt) close(attempt.open, chain);
  }
}

function close(open: Chain[], chain: Chain): void {
  const index = open.lastIndexOf(chain);
  if (index === open.length - 1) open.pop();
  else if (index >= 0) open.splice(index, 1);
}

export function noteCheck(chain: Chain): void {
  noteAssertion(chain);
  const { attempt } = chain;
  if (attempt?.phase !== 'running') return;
  attempt.pending?.delete(chain);
  attempt.moments.checkRuns.emit(attempt);
}

/** The moments to tell of what a chain does, if its test is still running. */
export const liveMoments = ({ attempt }: Chain): CheckMoments | undefined =>
  attempt?.phase === 'running' ? attempt.moments : undefined;
