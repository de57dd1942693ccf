import { textOf } from '../platform/errors.js';
import { load } from '../platform/load.js';
import type { Site } from '../platform/site.js';
import type { WarningKind } from '../report/warnings.js';
import { watchPluginsWithoutProxy } from './attach.js';
import { checksCounter } from './checks-counter.js';
import { countChain } from './counting.js';
import { observed, type Attempt, type Chain } from './state.js';
import { UNCALLED } from './step.js';

/** What may be a warning, if the test passed and the user wants that kind. */
export interface Suspicion {
  kind: WarningKind;
  site?: Site;
  detail?: string;
}

/** The properties that check nothing. A plugin's property is taken to check, since it may throw by itself. */
const CONNECTIVES = new Set([
  ...'to be been is and has have with that which at of same but does still also'.split(' '),
  ...'not deep nested own ordered any all itself eventually always'.split(' '),
  UNCALLED,
]);

export function prepareAttempt(settings: Pick<Attempt, 'test' | 'recordsSites' | 'onLate'>): Attempt {
  const { test, recordsSites, onLate } = settings;
  const attempt: Attempt = {
    kind: 'attempt',
    phase: 'preparing',
    assertions: 0,
    checks: 0,
    open: [],
    test,
    recordsSites,
    onLate,
  };
  return (observed.attempt = attempt);
}

export function startAttempt(attempt: Attempt): void {
  watchPluginsWithoutProxy();
  checksCounter.current?.reset();
  observed.attempt = attempt;
  attempt.phase = 'running';
}

/** Settles the counts, and lets go of all that could keep the test's values alive. */
export function endAttempt(attempt: Attempt): Suspicion[] {
  const suspicions: Suspicion[] = [];
  for (const chain of attempt.open.splice(0)) {
    if (attempt.pending?.has(chain)) continue;
    if (chain.last !== undefined && !CONNECTIVES.has(chain.last)) countChain(chain);
    else if (isDangling(chain)) suspicions.push({ kind: 'dangling', site: chain.site });
  }
  for (const chain of attempt.pending ?? []) {
    if (chain.countedIn === attempt) attempt.assertions--;
    chain.reportedLate = true;
    suspicions.push({ kind: 'late', site: chain.site });
  }
  for (const { error, site } of attempt.caught ?? []) {
    // node:assert was asked to expect it.
    if (/\(node:assert:/.test(textOf(error, 'stack') ?? '')) continue;
    suspicions.push({ kind: 'swallowed', site: site ?? error, detail: textOf(error, 'message') });
  }
  attempt.phase = 'ended';
  attempt.pending = attempt.caught = undefined;
  return suspicions;
}

/** A site without frames was no Assertion but a plugin being added, which reads the same setting. */
function isDangling({ site }: Chain): boolean {
  return site?.stack?.includes('\n') === true && load('#sources').endsWithoutCall(site);
}
