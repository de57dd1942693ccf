/** Something that happens in a run. Features listen, and are called in the order in which they subscribed. */
export class Moment<Args extends unknown[] = []> {
  #tell: ((...args: Args) => void) | undefined;

  on(listener: (...args: Args) => void): void {
    const earlier = this.#tell;
    this.#tell = !earlier
      ? listener
      : (...args) => {
          earlier(...args);
          listener(...args);
        };
  }

  emit(...args: Args): void {
    this.#tell?.(...args);
  }
}
