import { textOf } from '../platform/errors.js';
import { host } from '../platform/host.js';
import { shared } from '../platform/shared.js';
import type { RunEvent } from '../report/events.js';
import type { Runnable, Suite } from './internals.js';
import type { Run } from './run.js';
import { originalOf, standInFor } from './stand-ins.js';

const PARCEL = 'lucidEvents';

/** Outlives a file, so that a late warning leaves with the worker's next one. */
const outbox = shared('outbox', (): RunEvent[] => []);

/** Mocha serialises a file's events when it ends, starting with the root suite: that carries ours. */
export function sendToMain(run: Run): void {
  const { root } = run;
  const serialize = root.serialize.bind(root);
  run.listen((event) => outbox.push(event));
  // One string, which Mocha's serialiser leaves alone.
  root.serialize = () => ({ ...serialize(), [PARCEL]: JSON.stringify(outbox.splice(0)) });
  if (!run.isReported) return;
  // Mocha does this in the main process only, and ten frames may all be Chai's.
  Error.stackTraceLimit = Infinity;
  keepErrorsHome(run);
}

/** Mocha walks every path through an error before it sends it, and fails on a BigInt. It gets a small copy instead. */
function keepErrorsHome(run: Run): void {
  const { runner } = run;
  const emit = runner.emit.bind(runner);
  const failed: Runnable[] = [];
  runner.emit = (name: string | symbol, ...args: unknown[]): boolean => {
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

export function receiveFromWorkers(run: Run): void {
  run.runner.prependListener('suite', (suite: Suite) => {
    const parcel = textOf(suite, PARCEL);
    if (parcel === undefined) return;
    // Mocha emits all of a file's events in one go.
    run.isReplaying = true;
    host.queueMicrotask(() => (run.isReplaying = false));
    for (const event of JSON.parse(parcel) as RunEvent[]) run.emit(event);
  });
  run.runner.prependListener('fail', (runnable: Runnable) => {
    if (runnable.type !== undefined || run.isReplaying) return;
    run.emit({ kind: 'incomplete', reason: 'a worker died or could not load its file' });
  });
}
