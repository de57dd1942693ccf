import { observed } from '../../observe/attempt.js';
import { currentStarter, scopes, titlePathOf } from '../../observe/scope.js';
import { host } from '../../platform/host.js';
import { onExit, onUncaught } from '../../platform/process-end.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { beforeFatalSignal } from '../../platform/signals.js';
import { captureSite, frameLinesOf } from '../../platform/site.js';
import { withoutStubs } from '../../platform/stubs.js';
import { locationText } from '../../report/spans.js';
import { stacks } from '../../stacks/on-demand.js';
import { isMochaCommand } from './launches.js';
import type { Runnable, Runner, Test } from './mocha-internals.js';
import type { Run } from './run.js';
import { isFromCommand } from './selection.js';

/** How long to wait before we watch for signals. Watching needs a thread, which a quick, synchronous run is spared. */
const QUICK_RUN_MS = 100;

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
      } else keepIfDropped(run, error);
    }),
  ];

  function cutShort(reason: string, cause = ''): void {
    const starter = currentStarter();
    const running = starter ? titlePathOf(starter).join(' ') : runner.currentRunnable?.fullTitle();
    run.isCutShort = true;
    withoutStubs(() => {
      run.events.emit({ kind: 'incomplete', reason: reason + (running ? `, in "${running}"` : '') + cause });
      run.finish();
      moments.runEnds.emit();
    });
  }

  run.atFinish('settle', () => stops.forEach((stop) => stop()));
  if (run.isWorker) return;
  watchSignals(run, (signal) => {
    if (run.isFinished) moments.processIsKilled.emit(signal);
    else cutShort(`the run was interrupted by ${signal}`);
  });
}

function watchSignals(run: Run, listener: (signal: string) => void): void {
  const isParallel = run.runner.isParallelMode();
  let stop: (() => void) | undefined;
  const start = (): void =>
    run.guard(() => (stop ??= scopes.run(undefined, () => beforeFatalSignal(listener, !isParallel))));

  if (isParallel) start();
  const timer = host.setTimeout(start, QUICK_RUN_MS).unref();
  // An asynchronous test may hang, so start at once. The timer covers tests that only return a promise.
  run.moments.attemptIsPrepared.on(
    (test) => !stop && (test.async || test.body.startsWith('async')) && start(),
  );
  // The `mocha` command ends with this run, so we watch until it exits. A script or --watch goes on, so there we
  // stop.
  if (isMochaCommand() && isFromCommand(run) && !run.mochaOptions.watch) return;
  run.atFinish('settle', () => {
    host.clearTimeout(timer);
    (stop ??= () => {})();
  });
}

/** Says why the process exits. Exit listeners run inside `process.exit`, so its caller is on the stack. */
function causeOfExit(): string {
  const site = captureSite(causeOfExit);
  if (!frameLinesOf(site).some((frame) => frame.includes('process.exit ')))
    return observed.running ? ': nothing was left that could end it' : '';
  const location = withoutStubs(() => stacks().locate(site));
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
