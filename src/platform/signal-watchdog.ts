/** Node's native listener for one signal. Unlike `process.on`, it works in a thread, and no test can see it. */
export interface SignalHandle {
  onsignal(): void;
  start(signal: number): void;
  stop(): void;
  unref(): void;
  close(): void;
}

export interface WatchdogData {
  /** By signal number: the ticket of the handles that listen, 0 if none do, -1 once heard, and -2 once reported. */
  states: Int32Array;
  /** The key of the symbol on `process` under which the main thread keeps its handler. */
  handlerKey: string;
}

/**
 * Node hears a signal only between callbacks, so listening for one would make an endless loop unstoppable. This runs
 * in a thread that hears the signal too, and interrupts the main thread through the inspector if that does not answer.
 * The function is sent to the thread as text, so it must refer to nothing outside itself.
 */
export function watchdog(load: (name: string) => unknown): void {
  const [HEARD, REPORTED] = [-1, -2];
  const [ANSWER_MS, INTERRUPT_MS, REPORT_MS] = [100, 1000, 10_000];
  const threads = load('node:worker_threads') as typeof import('node:worker_threads');
  const { Session } = load('node:inspector') as typeof import('node:inspector');
  // A thread has no public way to hear a signal.
  const internals = load('internal/test/binding') as {
    internalBinding(name: string): { Signal: new () => SignalHandle };
  };
  const { Signal } = internals.internalBinding('signal_wrap');
  const { states, handlerKey } = threads.workerData as WatchdogData;
  const handles = new Map<number, SignalHandle>();

  function endProcess(signal: number, ticket: number): void {
    if (Atomics.wait(states, signal, ticket, ANSWER_MS) === 'timed-out') {
      const session = new Session();
      session.connectToMainThread();
      session.post('Runtime.evaluate', { expression: `process[Symbol.for('${handlerKey}')](${signal})` });
      session.disconnect();
    }
    // A call such as execSync cannot be interrupted. Then the main thread's handle stays, and only SIGKILL works.
    const isStuck = Atomics.wait(states, signal, ticket, INTERRUPT_MS) === 'timed-out';
    Atomics.wait(states, signal, HEARD, REPORT_MS);
    // Let the main thread close the session. Node would announce that it waits for a debugger.
    Atomics.wait(states, signal, REPORTED, ANSWER_MS);
    process.kill(process.pid, isStuck ? 'SIGKILL' : signal);
  }

  threads.parentPort?.on('message', ([signal, ticket]: [number, number]) => {
    handles.get(signal)?.close();
    if (ticket === 0) return;
    const handle = new Signal();
    handles.set(signal, handle);
    handle.start(signal);
    handle.onsignal = () => {
      // Under another ticket, the project has had a handler meanwhile, and this signal may have been meant for it.
      const state = Atomics.load(states, signal);
      if (state >= 0 && state !== ticket) return;
      // While any handle listens, the signal cannot end the process.
      handle.stop();
      endProcess(signal, ticket);
    };
  });
}
