/** Node's native listener for one signal. Unlike `process.on`, it works in a thread, and no test can see it. */
export interface SignalHandle {
  onsignal(): void;
  start(signal: number): void;
  stop(): void;
  unref(): void;
  close(): void;
}

export interface WatchdogData {
  /**
   * The state of each signal, by its number. It is 0 while the project has a handler for the signal. Each time that
   * we take the signal over, it gets a new positive number, the ticket. It ends as HEARD, and then REPORTED.
   * No signal has the number 0: the thread sets that entry once it has started.
   */
  states: Int32Array;
  HEARD: number;
  REPORTED: number;
  /** The key of the symbol on `process` under which the main thread keeps its handler. */
  handlerKey: string;
}

/**
 * Node hears a signal only between callbacks, so listening for one would make an endless loop unstoppable. This runs
 * in a thread that hears the signal too, and interrupts the main thread through the inspector if that does not answer.
 * The function is sent to the thread as text, so it must refer to nothing outside itself.
 */
export function watchdog(load: (name: string) => unknown): void {
  const [ANSWER_MS, INTERRUPT_MS, REPORT_MS] = [100, 1000, 10_000];
  const threads = load('node:worker_threads') as typeof import('node:worker_threads');
  const { Session } = load('node:inspector') as typeof import('node:inspector');
  // A thread has no public way to hear a signal.
  const internals = load('internal/test/binding') as {
    internalBinding(name: string): { Signal: new () => SignalHandle };
  };
  const { Signal } = internals.internalBinding('signal_wrap');
  const { states, handlerKey, HEARD, REPORTED } = threads.workerData as WatchdogData;
  const handles = new Map<number, SignalHandle>();

  function endProcess(signal: number, ticket: number): void {
    /** Waits for the main thread to leave a state, and says whether it did. */
    const leaves = (state: number, patience: number): boolean =>
      Atomics.wait(states, signal, state, patience) !== 'timed-out';
    if (!leaves(ticket, ANSWER_MS)) {
      const session = new Session();
      session.connectToMainThread();
      session.post('Runtime.evaluate', { expression: `process[Symbol.for('${handlerKey}')](${signal})` });
      session.disconnect();
    }
    // A call such as execSync cannot be interrupted. Then the main thread's handle stays, and only SIGKILL works.
    const hasReported = leaves(ticket, INTERRUPT_MS) && leaves(HEARD, REPORT_MS);
    // Give the main thread time to close the session. Otherwise Node announces that it waits for a debugger.
    leaves(REPORTED, ANSWER_MS);
    process.kill(process.pid, hasReported ? signal : 'SIGKILL');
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
  Atomics.store(states, 0, 1);
  Atomics.notify(states, 0);
}
