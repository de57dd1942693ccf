import { exists } from '../../platform/files.js';
import { host } from '../../platform/host.js';
import { textOf } from '../../platform/safe-reads.js';
import { withoutStubs } from '../../platform/stubs.js';
import type { RunEvent } from '../../report/events.js';
import { createJournalFolder, Journal, takeJournals } from './journals.js';
import type { MochaOptions, Runnable, Suite } from './mocha-internals.js';
import type { Run } from './run.js';
import { originalOf, standInFor } from './stand-ins.js';

/** The field of a serialised root suite that carries our events. */
const PARCEL = 'lucidEvents';

/** For each state of a test, the field of Mocha's stats that counts it. */
const TOTALS = { passed: 'passes', failed: 'failures', pending: 'pending', 'not-run': undefined } as const;

/** A worker's unsent events. They outlive a file's run, so that a late warning leaves with the next file. */
const outbox: RunEvent[] = [];

/** When a file ends, Mocha serialises its events, starting with the root suite. Our events travel in that suite. */
export function sendToMain(run: Run): void {
  const { root } = run;
  const serialize = root.serialize.bind(root);
  const journal = run.mochaOptions.lucidJournals ? new Journal(run.mochaOptions.lucidJournals) : undefined;
  run.events.on((event) => {
    outbox[outbox.length] = event;
    const isFailure = event.kind === 'hook-failure' || (event.kind === 'test' && event.test.failure);
    if (isFailure) journal?.catchUp(outbox);
  });
  run.moments.runEnds.on(() => run.isCutShort && journal?.catchUp(outbox));
  // The events are sent as one string, which Mocha's serialiser leaves alone.
  root.serialize = () => {
    journal?.remove();
    return { ...serialize(), [PARCEL]: withoutStubs(() => JSON.stringify(outbox.splice(0))) };
  };
  if (run.isReported) sendStandIns(run);
}

/**
 * Gives Mocha a stand-in to send for each error. Its serialiser would walk every path through the real error, and
 * fail on a BigInt.
 */
function sendStandIns(run: Run): void {
  const { runner } = run;
  const emit = runner.emit.bind(runner);
  const failed: Runnable[] = [];
  runner.emit = (name: string, ...args: unknown[]): boolean => {
    if (name !== 'fail' && name !== 'retry') return emit(name, ...args);
    const [runnable, error] = args as [Runnable, unknown];
    runnable.err = undefined;
    const heard = emit(name, runnable, standInFor(originalOf(error)));
    if (name === 'fail') runnable.err = error;
    failed.push(runnable);
    return heard;
  };
  run.atFinish('settle', () => {
    for (const runnable of failed) runnable.err = undefined;
  });
}

/** Tells the workers that the main process listens. They get Mocha's options as soon as its runner runs. */
export function inviteWorkers(options: MochaOptions): string {
  if (!options.lucidJournals || !exists(options.lucidJournals)) options.lucidJournals = createJournalFolder();
  return options.lucidJournals;
}

export function receiveFromWorkers(run: Run): void {
  const journals = inviteWorkers(run.mochaOptions);
  // Reports the journalled results of the files that never ended, and adds them to Mocha's totals.
  function recover(): void {
    const { stats } = run.runner;
    for (const event of takeJournals(journals)) {
      if (event.kind === 'hook-failure') stats.failures++;
      const total = event.kind === 'test' ? TOTALS[event.test.state] : undefined;
      if (total) {
        stats.tests++;
        stats[total]++;
      }
      run.events.emit(event);
    }
  }
  run.atFinish('gather', recover);
  run.runner.prependListener('suite', (suite: Suite) => {
    const parcel = textOf(suite, PARCEL);
    if (parcel === undefined) return;
    // Mocha emits all of a file's events in one go.
    run.isReplaying = true;
    host.queueMicrotask(() => (run.isReplaying = false));
    for (const event of JSON.parse(parcel) as RunEvent[]) run.events.emit(event);
  });
  run.runner.prependListener('fail', (runnable: Runnable) => {
    if (runnable.type !== undefined || run.isReplaying) return;
    recover();
    run.events.emit({ kind: 'incomplete', reason: 'a worker died or could not load its file' });
  });
}
