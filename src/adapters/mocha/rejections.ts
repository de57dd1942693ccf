import { host } from '../../platform/host.js';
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
  runner.unhandled = (reason, promise) => {
    // A project that has a listener of its own handles such rejections itself.
    if (host.listeners(EVENT).length === 1)
      run.guard(() => moments.rejectionIsUnhandled.emit(reason, promise));
    original(reason, promise);
  };
  if (!isListening) return;
  runner._removeEventListener(process, EVENT, original);
  runner._addEventListener(process, EVENT, runner.unhandled);
}

const handledListeners = new WeakMap<object, (() => void)[]>();

function tellHandled(promise: object): void {
  for (const listener of handledListeners.get(promise) ?? []) listener();
}

/** Calls `listener` if a handler is added to this promise after all. */
export function onceHandled(promise: object, listener: () => void): void {
  if (!host.listeners('rejectionHandled').includes(tellHandled)) host.on('rejectionHandled', tellHandled);
  handledListeners.set(promise, [...(handledListeners.get(promise) ?? []), listener]);
}
