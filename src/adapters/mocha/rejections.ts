import { withoutStubs } from '../../platform/stubs.js';
import { Run } from './run.js';

const EVENT = 'unhandledRejection';

/** Mocha swallows a rejection that nobody handled. We listen in on its listener, since tests can count listeners. */
export function watchRejections({ runner, moments }: Run): void {
  const original = runner.unhandled;
  const isListening = process.listeners(EVENT).includes(original as never);
  runner.unhandled = (reason, promise) => {
    // A project that has a listener of its own handles such rejections itself.
    if (process.listenerCount(EVENT) === 1)
      withoutStubs(() => moments.rejectionIsUnhandled.emit(reason, promise));
    original(reason, promise);
  };
  if (!isListening) return;
  runner._removeEventListener(process, EVENT, original);
  runner._addEventListener(process, EVENT, runner.unhandled);
}

/** Calls `listener` if a handler is added to this promise after all. */
export function onceHandled(promise: object, listener: () => void): void {
  if (handledListeners.size === 0) process.on('rejectionHandled', tell);
  handledListeners.set(promise, [...(handledListeners.get(promise) ?? []), listener]);
}

const handledListeners = new Map<object, (() => void)[]>();

function tell(promise: object): void {
  for (const listener of handledListeners.get(promise) ?? []) listener();
}
