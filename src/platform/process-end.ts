// Each function returns the function that stops it.

/** Calls `listener` as the process exits, before the listeners of others. */
export function onExit(listener: (code: number) => void): () => void {
  process.prependListener('exit', listener);
  return () => void process.off('exit', listener);
}

/** Calls `listener` with the final exit code. Mocha sets that in an exit listener, so ours moves behind it. */
export function afterExitCode(listener: (code: number) => void): () => void {
  const last = (code: number): void => listener(Number(process.exitCode ?? code));
  const moveBack = (): void => void process.off('exit', last).on('exit', last);
  process.on('exit', last).on('beforeExit', moveBack);
  return () => void process.off('exit', last).off('beforeExit', moveBack);
}

/** Sees each uncaught error, with the listeners that will get it. It changes nothing of what happens to the error. */
export function onUncaught(listener: (error: unknown, handlers: unknown[]) => void): () => void {
  const monitor = (error: unknown): void => listener(error, process.listeners('uncaughtException'));
  process.on('uncaughtExceptionMonitor', monitor);
  return () => void process.off('uncaughtExceptionMonitor', monitor);
}

let isFailing = false;

/** Makes the process exit with a failure, whatever code Mocha chooses. */
export function failProcess(): void {
  process.exitCode ||= 1;
  if (!isFailing) afterExitCode(() => (process.exitCode ||= 1));
  isFailing = true;
}
