import { processState } from '../../platform/process-state.js';
import { fieldOf } from '../../platform/safe-reads.js';

declare module '../../platform/process-state.js' {
  interface ProcessState {
    /** How many runs in a row have written snapshots, and the process's idle time when the last one did. */
    snapshotWrites?: { runs: number; idleMs: number };
  }
}

// A watcher sees the snapshots that we write, and runs the tests again. Under `update`, a value that differs in each
// run would keep that going for ever.

/** A run that starts after less waiting than this may have been started by our own write. */
const MIN_PAUSE_MS = 1000;

/** The second run may hold an edit that the user saved during the first, so it still writes. */
const MAX_WRITING_RUNS = 2;

export const LOOP_NOTE =
  'no snapshot was written, since each write starts the next run: does a value differ from run to run?';

/** Idle time leaves out the time that specs take to load. Some runtimes do not measure it. */
const idleMs = (): number => Number(fieldOf(fieldOf(performance, 'nodeTiming'), 'idleTime') ?? 0);

/** Call this as a run starts. It returns a function that tells, at the end, whether the run may write its changes. */
export function guardAgainstLoop(): (hasChanges: boolean) => boolean {
  const last = processState.snapshotWrites;
  const earlier = last && idleMs() - last.idleMs < MIN_PAUSE_MS ? last.runs : 0;
  processState.snapshotWrites = undefined;
  return (hasChanges) => {
    const isLoop = hasChanges && earlier >= MAX_WRITING_RUNS;
    if (hasChanges && !isLoop) processState.snapshotWrites = { runs: earlier + 1, idleMs: idleMs() };
    return !isLoop;
  };
}
