import type { ContextRules } from '../async-context.js';

/** A page cannot follow timers and promises, so the value is known only during `run()`. */
export class AsyncContext<Value extends object> {
  #active: Value | undefined;

  // oxlint-disable-next-line no-useless-constructor -- it takes what its twin takes
  constructor(_rules: ContextRules<Value>) {}

  follow(_isOn: boolean): void {}

  wake(): void {}

  current(): Value | undefined {
    return this.#active;
  }

  of(_resource: object): Value | undefined {
    return undefined;
  }

  run<Result>(value: Value | undefined, action: () => Result): Result {
    const outer = this.#active;
    this.#active = value;
    try {
      return action();
    } finally {
      this.#active = outer;
    }
  }
}
