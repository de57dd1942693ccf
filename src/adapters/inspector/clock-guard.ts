import { host } from '../../platform/host.js';
import { whileSwapped } from '../../platform/originals.js';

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

/** Makes reading the clock a side effect while `action` runs. V8 normally allows it. Fake timers are left alone. */
export function withGuardedClock<Result>(action: () => Result): Result {
  if (globalThis.Date !== RealDate || Object.isFrozen(RealDate)) return action();
  return whileSwapped(globalThis, 'Date', GuardedDate, () =>
    whileSwapped(RealDate.prototype, 'constructor', GuardedDate, () =>
      whileSwapped(RealDate, 'now', readClock, action),
    ),
  );
}
