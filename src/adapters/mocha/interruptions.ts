import { host } from '../../platform/host.js';
import { Run } from './run.js';

/**
 * Calls `onCut` if the process is about to end before the run has. Returns the function that stops watching.
 * The exit code and the way the process dies stay as they would have been.
 */
export function watchInterruptions(
  onCut: (reason: string, isFinal: boolean) => void,
  isParallel: boolean,
): () => void {
  // With Node flags, Mocha runs in a child process, and follows its Ctrl-C with a SIGTERM at once.
  const isForked = /[\\/]lib[\\/]cli[\\/]cli(?:\.js)?$/.test(process.argv[1] ?? '');
  const signals: NodeJS.Signals[] = isForked ? ['SIGINT', 'SIGTERM'] : ['SIGINT'];

  function onExit(code: number): void {
    onCut(`the process exited with code ${code} before the run ended`, true);
  }

  function onSignal(signal: NodeJS.Signals, number?: number): void {
    // Only a real signal comes with its number: a test may emit one to try its own handler.
    if (number === undefined) return;
    // Remove our listener first: other handlers count the listeners to decide who ends the process.
    process.off(signal, onSignal);
    const isOursToEnd = process.listenerCount(signal) === 0;
    onCut(`the run was interrupted by ${signal}`, isOursToEnd || isParallel);
    if (isOursToEnd) process.kill(process.pid, signal);
  }

  process.prependListener('exit', onExit);
  for (const signal of signals) process.prependListener(signal, onSignal);
  return () => {
    process.off('exit', onExit);
    for (const signal of signals) process.off(signal, onSignal);
  };
}

/** Finishes the run if a test calls `process.exit`, so that the snapshots taken so far are still written. */
export function finishAtExit(run: Run): void {
  const finishEarly = (): void => {
    run.events.emit({ kind: 'incomplete', reason: 'the process exited before the run ended' });
    run.finish();
  };
  process.once('exit', finishEarly);
  run.atFinish('settle', () => process.off('exit', finishEarly));
}

export const failProcess = (): void => void (process.exitCode ||= 1);

/** Fails a run that has ended. Mocha sets its exit code in an exit listener, so ours must be added after that one. */
export function failAtExit(): void {
  host.setTimeout(() => process.on('exit', failProcess), 0);
}
