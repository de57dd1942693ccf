type Listener = (a: unknown, b: unknown, c: unknown, d: unknown, e: unknown) => void;

/** Something that happens in a run. Features listen, and are called in the order in which they subscribed. */
export class Moment<Args extends [unknown?, unknown?, unknown?, unknown?, unknown?] = []> {
  #listeners: Listener[] = [];

  on(listener: (...args: Args) => void): void {
    this.#listeners = [...this.#listeners, listener as unknown as Listener];
  }

  /** Runs several times for each assertion. So it names its arguments, where `...args` would make an array. */
  emit(...args: Args): void;
  emit(a?: unknown, b?: unknown, c?: unknown, d?: unknown, e?: unknown): void {
    const listeners = this.#listeners;
    for (let index = 0; index < listeners.length; index++) (listeners[index] as Listener)(a, b, c, d, e);
  }
}
