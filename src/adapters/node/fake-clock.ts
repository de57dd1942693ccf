import { fieldOf, isObject } from '../../platform/safe-reads.js';

const FAKEABLE = ['setTimeout', 'setInterval', 'setImmediate', 'queueMicrotask'];

/**
 * Returns the milliseconds until each fake timer is due, or undefined if the timers are real. sinon and
 * @sinonjs/fake-timers keep their clock as a property of each function that they replace.
 */
export function fakeTimers(): number[] | undefined {
  const functions = [...FAKEABLE.map((name) => fieldOf(globalThis, name)), fieldOf(process, 'nextTick')];
  const clock = functions.map((each) => fieldOf(each, 'clock')).find(isObject);
  const timers = fieldOf(clock, 'timers') ?? {};
  if (!clock || !isObject(timers)) return undefined;
  const all: unknown[] =
    timers instanceof Map ? [...(timers as Map<unknown, unknown>).values()] : Object.values(timers);
  const delays = all.map((timer) => Number(fieldOf(timer, 'callAt')) - Number(fieldOf(clock, 'now')));
  // A faked nextTick or microtask is due at once.
  const jobs = Array.from((fieldOf(clock, 'jobs') ?? []) as unknown[], () => 0);
  return [...jobs, ...delays.filter(Number.isFinite)].toSorted((a, b) => a - b);
}
