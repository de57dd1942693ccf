import { shielded } from '../../platform/guard.js';
import { host } from '../../platform/host.js';
import { isObject } from '../../platform/safe-reads.js';
import type { Run } from './run.js';

const EVENT = 'unhandledRejection';

/**
 * Emits `rejectionIsUnhandled`, since Mocha swallows a rejection that nobody handled. We wrap Mocha's listener and
 * add none of our own, since tests can count listeners.
 */
export function watchRejections(run: Run): void {
  const { runner, moments } = run;
  const original = runner.unhandled;
  const isListening = host.listeners(EVENT).includes(original);
  const hear = shielded((reason: unknown, promise: unknown) => {
    // A project that has a listener of its own handles such rejections itself. A test that emits one has no promise.
    if (host.listeners(EVENT).length === 1 && isObject(promise))
      moments.rejectionIsUnhandled.emit(reason, promise);
  });
  runner.unhandled = (reason, promise) => {
    hear(reason, promise);
    original(reason, promise);
  };
  if (!isListening) return;
  runner._removeEventListener(process, EVENT, original);
  runner._addEventListener(process, EVENT, runner.unhandled);
}

const handledListeners = new WeakMap<object, (() => void)[]>();

const tellHandled = shielded((promise: object) => {
  for (const listener of handledListeners.get(promise) ?? []) listener();
});

/** Calls `listener` if a handler is added to this promise after all. */
export function onceHandled(promise: object, listener: () => void): void {
  if (!host.listeners('rejectionHandled').includes(tellHandled)) host.on('rejectionHandled', tellHandled);
  handledListeners.set(promise, [...(handledListeners.get(promise) ?? []), listener]);
}
