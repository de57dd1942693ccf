import { promiseHooks } from 'node:v8';
import { currentResource, onNewResource } from './async-resources.js';
import { guarded } from './guard.js';
import { complain, host, now } from './host.js';
import { setOf } from './originals.js';

/** Servers, sockets and child processes serve later tests too, so their callbacks inherit no value. */
const LONG_LIVED =
  setOf(`TCPWRAP TCPSERVERWRAP PIPEWRAP PIPESERVERWRAP TLSWRAP UDPWRAP TTYWRAP PROCESSWRAP FSEVENTWRAP
  SIGNALWRAP JSSTREAM HTTPINCOMINGMESSAGE HTTP2SESSION MESSAGEPORT WORKER STATWATCHER`);

/**
 * Following a promise costs as much as an empty `await`. So if DENSE_JOBS promise callbacks run within DENSE_MS, we
 * stop following promises until the next test, assertion, timer or request. Until then, all code gets the same value.
 */
const DENSE_JOBS = 250;
const DENSE_MS = 0.5;

/** Its constructor returns the given object, so that a subclass adds its private fields to that object. */
// oxlint-disable-next-line no-extraneous-class
class Existing {
  constructor(target: object) {
    return target;
  }
}

/** Keeps a value on a promise or a timer in a private field, which no test can see. */
class Stamp extends Existing {
  #value: unknown;

  static write(target: object, value: unknown): void {
    (#value in target ? target : new Stamp(target)).#value = value;
  }

  static read(target: object): unknown {
    return #value in target ? target.#value : undefined;
  }
}

export interface ContextRules<Value> {
  /** Where this returns a value, new work inherits it in place of the current one. */
  override(): Value | undefined;
  /** Whether promises may go unfollowed for now. */
  mayPause(): boolean;
}

/** A value that timers, promises and callbacks inherit from the code that started them. It leaves no visible mark. */
export class AsyncContext<Value extends object> {
  readonly #rules: ContextRules<Value>;
  #isWatching = false;
  #isOn = false;
  #stopPromises: Function | undefined;
  #jobsLeft = 0;
  #countedFrom = 0;
  /**
   * The value of the last callback before a pause. Code that we did not follow gets this value, until the next
   * `run()`.
   */
  #pausedIn: Value | undefined;
  /** Set inside `run()` and inside a promise's callback, where null means no value. */
  #active: Value | null | undefined;

  constructor(rules: ContextRules<Value>) {
    this.#rules = rules;
  }

  follow(isOn: boolean): void {
    this.#isOn = isOn && host.isNode;
    if (!isOn || this.#isWatching) return;
    this.#isWatching = true;
    if (!host.isNode)
      complain('only Node can trace late assertions, open work and the values behind a failure');
    onNewResource((type, resource) => {
      if (this.#pausedIn) this.wake();
      if (!LONG_LIVED[type]) this.#inherit(resource);
    });
  }

  /** Follows promises from now on, also after a pause. */
  wake(): void {
    if (!this.#isOn || this.#stopPromises) return;
    this.#jobsLeft = DENSE_JOBS;
    this.#stopPromises = promiseHooks.createHook({
      init: guarded((promise) => this.#inherit(promise)),
      before: guarded((promise) => {
        this.#active = this.of(promise) ?? this.#pausedIn ?? null;
      }),
      after: guarded(() => {
        if (--this.#jobsLeft === 0) this.#pauseIfDense();
        this.#active = undefined;
      }),
    });
  }

  current(): Value | undefined {
    return this.#active === undefined
      ? (this.of(currentResource()) ?? this.#pausedIn)
      : (this.#active ?? undefined);
  }

  /** The value that a promise or a timer has inherited. */
  of(resource: object): Value | undefined {
    return Stamp.read(resource) as Value | undefined;
  }

  run<Result>(value: Value | undefined, action: () => Result): Result {
    const outer = this.#active;
    this.#pausedIn = undefined;
    this.#active = value ?? null;
    try {
      return action();
    } finally {
      this.#active = outer;
    }
  }

  #pauseIfDense(): void {
    const isDense = now() - this.#countedFrom < DENSE_MS;
    [this.#jobsLeft, this.#countedFrom] = [DENSE_JOBS, now()];
    if (!isDense || !this.#rules.mayPause()) return;
    this.#stopPromises?.();
    [this.#stopPromises, this.#pausedIn] = [undefined, this.#active ?? undefined];
  }

  #inherit(resource: object): void {
    const value = this.#isOn ? (this.#rules.override() ?? this.current()) : undefined;
    if (value) Stamp.write(resource, value);
  }
}
