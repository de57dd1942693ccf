/** Node's native listener for one signal. Unlike `process.on`, it works in a thread, and no test can see it. */
export interface SignalHandle {
  onsignal(): void;
  start(signal: number): void;
  stop(): void;
  unref(): void;
  close(): void;
}

export interface WatchdogData {
  /** By signal number: 0 where the project handles the signal, then 1 ours, 2 heard, 3 reported. */
  states: Int32Array;
  signals: number[];
  /** The key of the symbol on `process` under which the main thread keeps its handler. */
  handlerKey: string;
}

/**
 * Node hears a signal only between callbacks, so listening for one would make an endless loop unstoppable. This runs
 * in a thread that hears the signal too, and interrupts the main thread through the inspector if that does not answer.
 * The function is sent to the thread as text, so it must refer to nothing outside itself.
 */
export function watchdog(load: (name: string) => unknown): void {
  const [OURS, HEARD, REPORTED] = [1, 2, 3];
  const [ANSWER_MS, INTERRUPT_MS, REPORT_MS] = [100, 1000, 10_000];
  const { states, signals, handlerKey } = (load('node:worker_threads') as { workerData: WatchdogData })
    .workerData;
  const native = process as unknown as { binding(name: string): { Signal: new () => SignalHandle } };

  function interrupt(signal: number): void {
    const session = new (load('node:inspector') as typeof import('node:inspector')).Session();
    session.connectToMainThread();
    session.post('Runtime.evaluate', { expression: `process[Symbol.for('${handlerKey}')](${signal})` });
    session.disconnect();
  }

  for (const signal of signals) {
    const handle = new (native.binding('signal_wrap').Signal)();
    handle.start(signal);
    handle.onsignal = () => {
      if (Atomics.load(states, signal) < OURS) return;
      // While any handle listens, the signal cannot end the process.
      handle.stop();
      try {
        if (Atomics.wait(states, signal, OURS, ANSWER_MS) === 'timed-out') interrupt(signal);
      } finally {
        // A call such as execSync cannot be interrupted. Then the main thread's handle stays, and only SIGKILL works.
        const isStuck = Atomics.wait(states, signal, OURS, INTERRUPT_MS) === 'timed-out';
        Atomics.wait(states, signal, HEARD, REPORT_MS);
        // Let the main thread close the session. Node would announce that it waits for a debugger.
        Atomics.wait(states, signal, REPORTED, ANSWER_MS);
        process.kill(process.pid, isStuck ? 'SIGKILL' : signal);
      }
    };
  }
}
