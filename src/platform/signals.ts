import type { Worker } from 'node:worker_threads';
import { onNewResource } from './async-resources.js';
import { complain, host } from './host.js';
import { onDemand } from './modules.js';
import { whileSwapped } from './originals.js';
import { VERSION } from './process-state.js';
import { reasonOf } from './safe-reads.js';
import { watchdog, type SignalHandle, type WatchdogData } from './signal-watchdog.js';
import { withRealFs } from './stubs.js';

const SIGNALS = new Map([
  [2, 'SIGINT'],
  [15, 'SIGTERM'],
]);

/** The last two states of a signal. `WatchdogData` describes them all. */
const [HEARD, REPORTED] = [-1, -2];

/** How long to wait for the watchdog to let go of a signal, each time that we raise it. */
const RAISE_MS = 50;
const MAX_RAISES = 20;
/** How long to wait for the thread to start. It takes some tens of milliseconds. */
const START_MS = 2000;

const threads = onDemand<typeof import('node:worker_threads')>('node:worker_threads');

const handlerKey = `mocha-lucid@${VERSION}.signal`;

let starting: { states: Int32Array; thread: Worker | undefined } | undefined;

/** Starts the thread for the next `beforeFatalSignal`, so that the caller can do other work while it loads. */
export function prepareForSignals(mayBlock: boolean): NonNullable<typeof starting> {
  if (starting) return starting;
  const states = new Int32Array(new SharedArrayBuffer(64));
  // The thread interrupts a test through the inspector.
  const isWanted = mayBlock && host.isNode && process.features.inspector;
  return (starting = {
    states,
    thread: isWanted ? startThread({ states, handlerKey, HEARD, REPORTED }) : undefined,
  });
}

/**
 * Calls `listener` when Ctrl-C or SIGTERM is about to end the process, and then lets it. While the project has a
 * handler of its own for a signal, we leave that signal alone. Returns the function that stops watching.
 * Pass `mayBlock` where tests run in this process.
 */
export function beforeFatalSignal(listener: (signal: string) => void, mayBlock: boolean): () => void {
  const { states, thread } = prepareForSignals(mayBlock);
  starting = undefined;
  // Without a thread that can hear signals, listening would make an endless loop unstoppable.
  const isReady = !mayBlock || (thread && Atomics.wait(states, 0, 0, START_MS) !== 'timed-out');
  const Signal = isReady ? signalClass() : undefined;
  if (!Signal) {
    void thread?.terminate();
    return () => {};
  }
  const handles = new Map(Array.from(SIGNALS.keys(), (signal) => [signal, new Signal()]));

  let tickets = 0;
  let isWatching = false;

  function setState(signal: number, state: number): void {
    Atomics.store(states, signal, state);
    Atomics.notify(states, signal);
  }

  /** `arriving` names a signal for which the project is about to add a listener. */
  function update(arriving?: unknown): void {
    for (const [signal, name] of SIGNALS) {
      const isOurs = name !== arriving && host.listeners(name).length === 0;
      if (isOurs === (states[signal] !== 0)) continue;
      // The project's handler may step aside in order to raise its signal again. One more turn of the event loop
      // delivers that signal, even if nothing else is left to do.
      if (isOurs && isWatching) host.setImmediate(() => host.setImmediate(() => {}));
      const ticket = isOurs ? ++tickets : 0;
      setState(signal, ticket);
      handles.get(signal)?.[isOurs ? 'start' : 'stop'](signal);
      thread?.postMessage([signal, ticket]);
    }
  }

  function report(signal: number): void {
    setState(signal, HEARD);
    try {
      listener(SIGNALS.get(signal) ?? '');
    } catch (error) {
      complain(`could not finish the report: ${reasonOf(error)}`);
    }
    // Keep listening until the report is written: under nyc, and where Mocha forks, one Ctrl-C arrives several times.
    handles.get(signal)?.stop();
    setState(signal, REPORTED);
  }

  function onSignal(signal: number): void {
    report(signal);
    for (let count = 0; count < MAX_RAISES; count++) {
      host.kill(host.pid, signal);
      Atomics.wait(states, signal, REPORTED, RAISE_MS);
    }
  }

  const onRemoval = (): void => update();

  function stop(): void {
    host.off('newListener', update);
    host.off('removeListener', onRemoval);
    for (const handle of handles.values()) handle.close();
    handles.clear();
    if (!states.includes(HEARD)) void thread?.terminate();
  }

  for (const [signal, handle] of handles) Object.assign(handle, { onsignal: () => onSignal(signal) }).unref();
  Object.defineProperty(process, Symbol.for(handlerKey), { value: report, configurable: true });
  host.on('removeListener', onRemoval);
  host.on('newListener', update);
  thread?.on('error', stop);
  update();
  isWatching = true;
  return stop;
}

/** Node does not export the class, so we watch it make a handle for a signal that nobody listens to. */
function signalClass(): (new () => SignalHandle) | undefined {
  const unused = ['SIGTERM', 'SIGINT', 'SIGHUP'].find((name) => host.listeners(name).length === 0);
  let found: unknown;
  const stop = onNewResource((type, resource) => type === 'SIGNALWRAP' && (found = resource.constructor));
  const listener = (): void => {};
  if (unused) {
    host.on(unused, listener);
    host.off(unused, listener);
  }
  stop();
  return found as (new () => SignalHandle) | undefined;
}

function startThread(workerData: WatchdogData): Worker | undefined {
  try {
    // The thread gets none of the project's loaders and flags, and its streams are not piped into the project's.
    const execArgv = ['--expose-internals', '--no-warnings'];
    const options = { eval: true, execArgv, env: {}, stdout: true, stderr: true, workerData };
    const create = (): Worker => new (threads().Worker)(`(${watchdog.toString()})(require)`, options);
    // Node announces a thread through `process.nextTick`, which a fake clock may have replaced.
    const thread = withRealFs(() => whileSwapped(process, 'nextTick', host.nextTick, create));
    thread.on('error', () => {}).unref();
    return thread;
  } catch {
    // Threads may be forbidden. A signal then ends the process at once, as it does without us.
    return undefined;
  }
}
