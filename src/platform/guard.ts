import { complain } from './host.js';
import { firstLine, reasonOf } from './safe-reads.js';
import { withoutStubs } from './stubs.js';

/** Keeps our own errors from reaching Node, Chai, Mocha or a test, and says so once. */
export class Guard {
  /** True once an observer has thrown. Its callbacks are then skipped. */
  isOff = false;
  /** Names a part that a run can do without. Any other code is called again after an error. */
  readonly observer: string | undefined;
  #hasSpoken = false;

  constructor(observer?: string) {
    this.observer = observer;
  }

  /** Runs `action`, and guards the callbacks that it registers. */
  register(action: () => unknown): void {
    const outer = current;
    // oxlint-disable-next-line no-this-alias
    current = this;
    if (!this.isOff) this.tries(action);
    current = outer;
  }

  tries(action: () => unknown): void {
    try {
      action();
    } catch (error) {
      this.catches(error);
    }
  }

  catches(error: unknown): void {
    // A test that fills the stack on purpose leaves no room for us. That passes, and is no fault.
    if (this.#hasSpoken || reasonOf(error) === 'Maximum call stack size exceeded') return;
    this.#hasSpoken = true;
    this.isOff = this.observer !== undefined;
    const effect = this.isOff ? `this run goes on without ${this.observer}` : 'the report may be incomplete';
    withoutStubs(() => complain(`${effect}, after an error of ours: ${firstLine(reasonOf(error))}`));
  }
}

let current = new Guard();

/** The guard of the code that is registering its callbacks now. */
export const currentGuard = (): Guard => current;

/** Callbacks take their arguments by name, since `...args` would make an array several times for each assertion. */
export type Callback = (a?: unknown, b?: unknown, c?: unknown, d?: unknown) => unknown;
export type Arguments = [unknown?, unknown?, unknown?, unknown?];

/** Makes a callback that cannot throw. It returns undefined after an error, and while its guard is off. */
export function guarded<Args extends Arguments, Result>(
  callback: (...args: Args) => Result,
): (...args: Args) => Result | undefined;
export function guarded(callback: Callback): Callback {
  const guard = current;
  return (a, b, c, d) => {
    try {
      return guard.isOff ? undefined : callback(a, b, c, d);
    } catch (error) {
      try {
        guard.catches(error);
      } catch {
        // The stack is full, or the standard error is closed.
      }
      return undefined;
    }
  };
}

/** Like `guarded`, for a callback that is rare enough to run without the test's stubs. */
export function shielded<Args extends Arguments, Result>(
  callback: (...args: Args) => Result,
): (...args: Args) => Result | undefined;
export function shielded(callback: Callback): Callback {
  return guarded((a, b, c, d) => withoutStubs(() => callback(a, b, c, d)));
}
