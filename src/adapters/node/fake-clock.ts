import { fieldOf, isObject } from '../../platform/safe-reads.js';

/**
 * If a test has faked `setTimeout`: the milliseconds until each of the fake timers is due, as far as they can be read.
 * The clocks of sinon and @sinonjs/fake-timers hang on the function.
 */
export function fakeTimers(): number[] | undefined {
  const clock = fieldOf(fieldOf(globalThis, 'setTimeout'), 'clock');
  const timers = fieldOf(clock, 'timers') ?? {};
  if (!clock || !isObject(timers)) return undefined;
  const all: unknown[] =
    timers instanceof Map ? [...(timers as Map<unknown, unknown>).values()] : Object.values(timers);
  const delays = all.map((timer) => Number(fieldOf(timer, 'callAt')) - Number(fieldOf(clock, 'now')));
  return delays.filter(Number.isFinite).toSorted((a, b) => a - b);
}
