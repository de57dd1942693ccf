import { observed } from '../../observe/attempt.js';
import { currentStarter, scopes, titlePathOf } from '../../observe/scope.js';
import { wantsFiles } from '../../options/file-outputs.js';
import { shielded } from '../../platform/guard.js';
import { host, now } from '../../platform/host.js';
import { ifHandlerThrows, onExit, onUncaught } from '../../platform/process-end.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { beforeFatalSignal, prepareForSignals } from '../../platform/signals.js';
import { captureSite, frameLinesOf } from '../../platform/site.js';
import { drainStreams } from '../../platform/streams.js';
import { withoutStubs } from '../../platform/stubs.js';
import { locationText } from '../../report/spans.js';
import { syntax } from '../../syntax/on-demand.js';
import { excuseTime } from './excused-time.js';
import { isMochaCommand } from './launches.js';
import type { Runnable, Runner, Test } from './mocha-internals.js';
import type { Run } from './run.js';
import { isFromCommand } from './selection.js';

/**
 * Finishes the run if the process is about to end before it has, so that its results and snapshots are saved.
 * The exit code and the way the process dies stay as they would have been.
 */
export function watchInterruptions(run: Run): void {
  const { runner, moments } = run;
  const stops = [
    onExit((code) => cutShort(`the process exited with code ${code} before the run ended`, causeOfExit())),
    onUncaught((error, handlers) => {
      if (isFatal(runner, handlers)) {
        moments.hookFails.emit(outsideTests(run, runner.currentRunnable), error);
        runner.stats.failures++;
        cutShort('an uncaught error ended the process');
        return;
      }
      keepIfDropped(run, error);
      // A test may also handle the error by replacing `process.emit`.
      if (handlers.some((handler) => handler !== runner.uncaught) || Object.hasOwn(process, 'emit'))
        ifHandlerThrows(() => cutShort('a handler of uncaughtException threw, which ended the process'));
    }),
  ];

  function cutShort(reason: string, cause = ''): void {
    const starter = currentStarter();
    const running = starter ? titlePathOf(starter).join(' ') : runner.currentRunnable?.fullTitle();
    run.isCutShort = true;
    drainStreams();
    withoutStubs(() => {
      run.events.emit({ kind: 'incomplete', reason: reason + (running ? `, in "${running}"` : '') + cause });
      run.finish();
      moments.runEnds.emit();
    });
  }

  run.atFinish('settle', () => stops.forEach((stop) => stop()));
  if (run.isWorker) return;
  watchSignals(run, (signal) => {
    drainStreams();
    if (run.isFinished) moments.processIsKilled.emit(signal);
    else cutShort(`the run was interrupted by ${signal}`);
  });
}

/** Watching for signals needs a thread, so it starts only once a signal would lose something. */
function watchSignals(run: Run, listener: (signal: string) => void): void {
  const { runner, moments, options, isReported } = run;
  const isParallel = runner.isParallelMode();
  let stop: (() => void) | undefined;
  const start = shielded(
    () => (stop ??= scopes.run(undefined, () => beforeFatalSignal(listener, !isParallel))),
  );

  // A parallel run needs no thread, and learns late of what its workers hold.
  if (isParallel || wantsFiles(options)) start();
  if (isReported && options.logs === 'failed') start();
  if (isReported) {
    // The thread loads while the first failure is explained.
    moments.testEnds.on(({ state }) => {
      if (state === 'failed' && !stop) scopes.run(undefined, () => prepareForSignals(true));
    });
    moments.failureIsCounted.on(start);
  }
  moments.snapshotIsUnwritten.on(() => {
    if (stop) return;
    const startedAt = now();
    start();
    excuseTime(runner.currentRunnable, now() - startedAt);
  });
  // The `mocha` command ends with this run, so we watch until it exits. A script or --watch goes on, so there we
  // stop.
  if (isMochaCommand() && isFromCommand(run) && !run.mochaOptions.watch) return;
  run.atFinish('settle', () => (stop ??= () => {})());
}

/** Says why the process exits. Exit listeners run inside `process.exit`, so its caller is on the stack. */
function causeOfExit(): string {
  const site = captureSite(causeOfExit);
  if (!frameLinesOf(site).some((frame) => frame.includes('process.exit ')))
    return observed.running ? ': nothing was left that could end it' : '';
  const location = withoutStubs(() => syntax().locate(site));
  return location ? `: process.exit was called at ${locationText(location)}` : '';
}

/** Whether an uncaught error ends the process. Mocha throws it again under --allow-uncaught and after the run. */
export const isFatal = ({ allowUncaught, state, uncaught }: Runner, handlers: unknown[]): boolean =>
  handlers.length === 0 || (handlers.includes(uncaught) && (allowUncaught === true || state === 'stopped'));

/** Makes up a runnable under which to report an error that Mocha gave to no test. */
function outsideTests({ root }: Run, running: Runnable | undefined): Runnable {
  const title = `Uncaught error${running ? ` in "${running.fullTitle()}"` : ''}`;
  return { title, body: '', parent: root, titlePath: () => [title], fullTitle: () => title };
}

/** Mocha drops an uncaught error that comes while the last test has failed already. The report still shows it. */
function keepIfDropped({ runner, moments }: Run, thrown: unknown): void {
  const test = runner.currentRunnable as Test | undefined;
  if (test?.type !== 'test' || test.state !== 'failed') return;
  // By the next tick, Mocha has marked the error as uncaught.
  host.nextTick(
    () => fieldOf(thrown, 'uncaught') && moments.testEnds.emit({ test, state: 'failed', thrown }),
  );
}
