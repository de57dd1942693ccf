import type { Run } from '../../adapters/mocha/run.js';
import { activeRun } from '../../adapters/mocha/runs.js';
import { onDemand } from '../../platform/modules.js';
import { processState } from '../../platform/process-state.js';
import type { Feature } from '../feature.js';
import type { InlineLedger } from './inline/rewrite.js';
import type { SnapshotLedger } from './ledger.js';
import type { Session } from './session.js';
import type { Received } from './settle.js';

declare module '../../platform/process-state.js' {
  interface ProcessState {
    /** Present once the matchers are in use. */
    snapshotSessions?: WeakMap<Run, Session>;
  }
}

declare module '../../report/events.js' {
  interface RunEvents {
    'snapshot-ledger': { ledger: SnapshotLedger };
    'inline-ledger': { ledger: InlineLedger };
  }
}

const matching = onDemand<typeof import('./session.js')>('#snapshots');
const settling = onDemand<typeof import('./settle.js')>('#snapshot-writing');
export const inline = onDemand<typeof import('./inline/index.js')>('#inline-snapshots');

/** Switches snapshots on, for later runs too, and returns the session of the current run if there is one. */
export function useSnapshots(): Session | undefined {
  const [sessions, run] = [(processState.snapshotSessions ??= new WeakMap<never, never>()), activeRun()];
  if (run && !sessions.has(run)) sessions.set(run, new (matching().Session)(run));
  return run && sessions.get(run);
}

/** Tests only read snapshot files, and send their changes to the main process, which writes each file once. */
export const snapshots: Feature = {
  // A run that matches no snapshot may still leave some obsolete.
  inTests: () => processState.snapshotSessions && useSnapshots(),

  inMain(run) {
    const received: Received = { ledgers: [], inlineLedgers: [], isComplete: true };
    const mayWrite = run.mochaOptions.watch ? settling().guardAgainstLoop() : () => true;
    run.events.on((event) => {
      if (event.kind === 'snapshot-ledger') received.ledgers.push(event.ledger);
      else if (event.kind === 'inline-ledger') received.inlineLedgers.push(event.ledger);
      else if (event.kind === 'incomplete') received.isComplete = false;
    });
    run.atFinish('settle', () => {
      if (received.ledgers.length + received.inlineLedgers.length > 0 && !processState.trial)
        settling().settle(run, received, mayWrite);
    });
  },
};
