import { createHook, executionAsyncResource } from 'node:async_hooks';

/**
 * Servers, sockets and workers serve later tests too, so their callbacks inherit no value.
 * AsyncLocalStorage cannot tell them from timers and promises, which is why we have our own hook.
 */
const LONG_LIVED =
  /^(?:TCP(?:SERVER)?WRAP|PIPE(?:SERVER)?WRAP|TLSWRAP|UDPWRAP|TTYWRAP|JSSTREAM|HTTPINCOMINGMESSAGE|HTTP2SESSION|MESSAGEPORT|WORKER|FSEVENTWRAP|STATWATCHER|SIGNALWRAP)$/;

const VALUE = Symbol('mocha-lucid.scope');

/** A value that timers, promises and callbacks inherit from the code that started them. */
export class AsyncContext<Value> {
  readonly #hook;

  /** Where `override` returns a value, new work inherits that instead. */
  constructor(override: () => Value | undefined) {
    this.#hook = createHook({
      init: (_id, type, _trigger, resource: { [VALUE]?: Value }) => {
        const value = override() ?? this.current();
        if (value && (type === 'PROMISE' || !LONG_LIVED.test(type))) resource[VALUE] = value;
      },
    });
  }

  /** Inheriting costs time for each promise, so it can be switched off. */
  follow(on: boolean): void {
    this.#hook[on ? 'enable' : 'disable']();
  }

  current(): Value | undefined {
    return (executionAsyncResource() as { [VALUE]?: Value })[VALUE];
  }

  run<Result>(value: Value | undefined, action: () => Result): Result {
    const resource = executionAsyncResource() as { [VALUE]?: Value };
    const outer = resource[VALUE];
    resource[VALUE] = value;
    try {
      return action();
    } finally {
      resource[VALUE] = outer;
    }
  }
}
