import { guarded } from './guard.js';
import { host } from './host.js';
import { apply } from './originals.js';
import { fieldOf } from './safe-reads.js';

// Each function that takes a listener returns the function that removes it.

/** Whether the process is really exiting. A test may emit 'exit' itself, to try a handler. */
const isExiting = (): boolean => fieldOf(process, '_exiting') === true;

/** Calls `listener` as the process exits, before the listeners of others. */
export function onExit(listener: (code: number) => void): () => void {
  const first = guarded((code: number) => isExiting() && listener(code));
  host.prependListener('exit', first);
  return () => void host.off('exit', first);
}

/** Calls `listener` with the final exit code. Mocha sets that in an exit listener, so ours moves behind it. */
export function afterExitCode(listener: (code: number) => void): () => void {
  const last = guarded((code: number) => isExiting() && listener(Number(process.exitCode ?? code)));
  const moveBack = (): void => {
    host.off('exit', last);
    host.on('exit', last);
  };
  host.on('exit', last);
  host.on('beforeExit', moveBack);
  return () => {
    host.off('exit', last);
    host.off('beforeExit', moveBack);
  };
}

/** Sees each uncaught error, with the listeners that will get it. It changes nothing of what happens to the error. */
export function onUncaught(listener: (error: unknown, handlers: unknown[]) => void): () => void {
  const monitor = guarded((error: unknown) => listener(error, host.listeners('uncaughtException')));
  host.on('uncaughtExceptionMonitor', monitor);
  return () => void host.off('uncaughtExceptionMonitor', monitor);
}

/**
 * Calls `listener` if a handler of the error that Node is about to announce throws. Node then ends the process with
 * no exit event. Our `process.emit` is gone again before any handler runs.
 */
export function ifHandlerThrows(listener: () => void): void {
  if (process.hasUncaughtExceptionCaptureCallback()) return;
  const [own, emit] = [
    Object.getOwnPropertyDescriptor(process, 'emit'),
    fieldOf(process, 'emit') as Function,
  ];
  const onThrow = guarded(listener);
  function value(this: unknown, ...args: unknown[]): unknown {
    if (args[0] !== 'uncaughtException') return apply(emit, this, args);
    if (own) Object.defineProperty(process, 'emit', own);
    else Reflect.deleteProperty(process, 'emit');
    let hasReturned = false;
    // A `catch` that threw again would make Node quote our line in place of the user's.
    try {
      const wasHeard: unknown = apply(emit, this, args);
      hasReturned = true;
      return wasHeard;
    } finally {
      if (!hasReturned) onThrow();
    }
  }
  Reflect.defineProperty(process, 'emit', { value, configurable: true, writable: true });
}

/** Makes the process exit with a failure, whatever code Mocha chooses. */
export function failProcess(): void {
  if (!process.exitCode) afterExitCode(() => (process.exitCode ||= 1));
  process.exitCode ||= 1;
}
