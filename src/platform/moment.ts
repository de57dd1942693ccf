import { currentGuard, type Arguments, type Callback, type Guard } from './guard.js';

interface Listener {
  hear: Callback;
  guard: Guard;
}

/** Something that happens in a run. Features listen, in the order in which they subscribed, and none can throw. */
export class Moment<Args extends Arguments = []> {
  #listeners: Listener[] = [];

  on(listener: (...args: Args) => void): void {
    const hear = listener as unknown as Callback;
    this.#listeners = [...this.#listeners, { hear, guard: currentGuard() }];
  }

  /** Runs several times for each assertion. So it guards its listeners itself, where `guarded` would add a call. */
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
