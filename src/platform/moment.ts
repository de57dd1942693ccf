import { currentGuard, type Guard } from './guard.js';

interface Listener {
  hear: (a: unknown, b: unknown, c: unknown, d: unknown) => void;
  guard: Guard;
}

/** Something that happens in a run. Features listen, in the order in which they subscribed, and none can throw. */
export class Moment<Args extends [unknown?, unknown?, unknown?, unknown?] = []> {
  #listeners: Listener[] = [];

  on(listener: (...args: Args) => void): void {
    const hear = listener as unknown as Listener['hear'];
    this.#listeners = [...this.#listeners, { hear, guard: currentGuard() }];
  }

  /** Runs several times for each assertion. So it names its arguments, where `...args` would make an array. */
  emit(...args: Args): void;
  emit(a?: unknown, b?: unknown, c?: unknown, d?: unknown): void {
    const listeners = this.#listeners;
    for (let index = 0; index < listeners.length; index++) {
      const { hear, guard } = listeners[index] as Listener;
      try {
        if (!guard.isOff) hear(a, b, c, d);
      } catch (error) {
        try {
          guard.catches(error);
        } catch {
          // The stack is full, or the standard error is closed.
        }
      }
    }
  }
}
