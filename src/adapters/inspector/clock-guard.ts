import { host } from '../../platform/host.js';

const { Date: RealDate } = host;
const readings = { count: 0 };

/** Counting is a side effect, so V8 refuses any expression that gets here. */
const readClock = (): number => readings.count++;

function GuardedDate(this: unknown, ...args: unknown[]): unknown {
  if (args.length === 0 || !new.target) readClock();
  return Reflect.construct(RealDate, args, new.target);
}
Object.setPrototypeOf(GuardedDate, RealDate);
GuardedDate.prototype = RealDate.prototype;
Object.defineProperty(GuardedDate, 'name', { value: 'Date' });

/** V8 takes reading the clock for free of side effects. While `action` runs, it is not. Fake timers stay as they are. */
export function withGuardedClock<Result>(action: () => Result): Result {
  if (globalThis.Date !== RealDate) return action();
  const now: unknown = Reflect.get(RealDate, 'now');
  const swap = (constructor: unknown, clock: unknown): void => {
    Reflect.set(globalThis, 'Date', constructor);
    Reflect.set(RealDate.prototype, 'constructor', constructor);
    Reflect.set(RealDate, 'now', clock);
  };
  swap(GuardedDate, readClock);
  try {
    return action();
  } finally {
    swap(RealDate, now);
  }
}
