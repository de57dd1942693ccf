import { host } from '../../platform/host.js';
import { fieldOf } from '../../platform/safe-reads.js';
import type { Runnable } from './mocha-internals.js';

/** The milliseconds to take off the next duration of a runnable, and to add to a timer. */
const excused = new WeakMap<object, number>();

/** Keeps the time that our own code took inside a test or a hook from counting towards its duration and timeout. */
export function excuseTime(runnable: Runnable | undefined, milliseconds: number): void {
  if (!runnable) return;
  if (!excused.has(runnable)) shortenDuration(runnable);
  if (runnable.timer && !excused.has(runnable.timer)) delayTimeout(runnable, runnable.timer);
  for (const each of [runnable, runnable.timer])
    if (each) excused.set(each, (excused.get(each) ?? 0) + milliseconds);
}

/** Mocha assigns `duration` as a runnable ends, and then fails it if that field is over the timeout. */
function shortenDuration(runnable: Runnable): void {
  const earlier = runnable.duration;
  Reflect.defineProperty(runnable, 'duration', {
    configurable: true,
    get: () => earlier,
    set(measured: number) {
      const value = Math.max(0, Math.round(measured - (excused.get(runnable) ?? 0)));
      excused.delete(runnable);
      Reflect.defineProperty(runnable, 'duration', { value, writable: true, enumerable: true });
    },
  });
}

/** When Mocha's timer fires, a second one waits for the excused time. `_onTimeout` is where Node keeps the callback. */
function delayTimeout(runnable: Runnable, timer: object): void {
  const expire = fieldOf(timer, '_onTimeout');
  if (typeof expire !== 'function') return;
  Reflect.set(timer, '_onTimeout', () => {
    runnable.timer = host.setTimeout(expire as () => void, excused.get(timer));
  });
}
