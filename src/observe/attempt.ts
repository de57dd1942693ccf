import { textOf } from '../platform/errors.js';
import type { Site } from '../platform/site.js';
import type { WarningKind } from '../report/warnings.js';
import { attached, watchPluginsWithoutProxy } from './attach.js';
import { checksCounter } from './checks-counter.js';
import { countChain } from './counting.js';
import { CONNECTIVES, danglingSites } from './dangling.js';
import { observed, type Attempt, type Chain } from './state.js';

/** What may be a warning, if the test passed and the user wants that kind. */
export interface Suspicion {
  kind: WarningKind;
  site?: Site;
  detail?: string;
}

export function prepareAttempt(settings: Pick<Attempt, 'test' | 'findsDangling' | 'onLate'>): Attempt {
  const { test, findsDangling, onLate } = settings;
  const attempt: Attempt = {
    kind: 'attempt',
    phase: 'preparing',
    assertions: 0,
    checks: 0,
    open: [],
    test,
    findsDangling,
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
export function endAttempt(attempt: Attempt, hasPassed: boolean): Suspicion[] {
  const idle: Chain[] = [];
  for (const chain of attempt.open.splice(0)) {
    if (attempt.pending?.has(chain)) continue;
    if (chain.last !== undefined && !CONNECTIVES.has(chain.last)) countChain(chain);
    else idle.push(chain);
  }
  const sites = hasPassed && idle.length > 0 ? danglingSites(idle, attempt, attached.values()) : [];
  const suspicions = sites.map((site): Suspicion => ({ kind: 'dangling', site }));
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
