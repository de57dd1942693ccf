import { currentResource } from '../../platform/async-resources.js';
import { shielded } from '../../platform/guard.js';
import { now } from '../../platform/host.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { captureSite, frameLinesOf } from '../../platform/site.js';
import type { Timeout } from './run-moments.js';
import type { Run } from './run.js';

type Started = Pick<Timeout, 'runnable' | 'scope'> & { startedAt: number };

/** Emits `timesOut` if `error` is Mocha's timeout, and `endsLate` if the test or hook then ends after all. */
export function noteTimeout({ moments }: Run, { runnable, scope, startedAt }: Started, error: unknown): void {
  const limit = fieldOf(error, 'timeout');
  if (fieldOf(error, 'code') !== 'ERR_MOCHA_TIMEOUT' || typeof limit !== 'number') return;
  // Code that never yields keeps Mocha's timer from firing. Mocha then fails it as it ends.
  const hasEnded = currentResource() !== runnable.timer;
  moments.timesOut.emit({ runnable, scope, error: error as object, limit, hasEnded });
  if (hasEnded) return;
  let timedOut: unknown;
  const noteRead = shielded((below: Function) => {
    const [caller = ''] = frameLinesOf(captureSite(below, 1));
    if (/\bdone\b.*runnable/.test(caller)) moments.endsLate.emit(runnable, now() - startedAt);
  });
  // After a timeout, Mocha's `done` only reads `timedOut` and returns. So a read from `done` means that the code has
  // ended.
  Object.defineProperty(runnable, 'timedOut', {
    enumerable: true,
    configurable: true,
    set(value) {
      timedOut = value;
    },
    get: function get() {
      noteRead(get);
      return timedOut;
    },
  });
}
