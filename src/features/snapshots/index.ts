import type { Run } from '../../adapters/mocha/run.js';
import { activeRun } from '../../adapters/mocha/runs.js';
import { host } from '../../platform/host.js';
import { onDemand } from '../../platform/modules.js';
import { processState } from '../../platform/process-state.js';
import { plainLines } from '../../render/plain.js';
import { snapshotLines } from '../../render/terminal/snapshot-summary.js';
import type { Feature } from '../feature.js';
import { inline } from './inline/load.js';
import type { InlineLedger } from './inline/rewrite.js';
import type { SnapshotLedger } from './ledger.js';
import type { Session } from './session.js';
import { guardAgainstLoop, LOOP_NOTE } from './watch-loop.js';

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
    const { options, specs, events } = run;
    const ledgers: SnapshotLedger[] = [];
    const inlineLedgers: InlineLedger[] = [];
    const mayWrite = run.mochaOptions.watch ? guardAgainstLoop() : () => true;
    let isComplete = true;
    events.on((event) => {
      if (event.kind === 'snapshot-ledger') ledgers.push(event.ledger);
      else if (event.kind === 'inline-ledger') inlineLedgers.push(event.ledger);
      else if (event.kind === 'incomplete') isComplete = false;
    });
    run.atFinish('settle', () => {
      const edits = inlineLedgers.flatMap(({ calls }) => calls.filter(({ edit }) => edit));
      const isLoop = !mayWrite(edits.length > 0 || ledgers.some(({ changes }) => changes.length > 0));
      if (isLoop) for (const ledger of ledgers) ledger.changes = [];
      if (isLoop) for (const ledger of inlineLedgers) ledger.calls = [];
      if (ledgers.length + inlineLedgers.length === 0 || processState.trial) return;
      if (run.mochaOptions.bail && run.runner.failures > 0) isComplete = false;
      const { summary, faults } = settling().settle(ledgers, { options, isComplete, specs });
      if (inlineLedgers.length > 0) inline().rewriteSources(inlineLedgers, { summary, faults });
      if (isLoop) summary.notes.push(LOOP_NOTE);
      events.emit({ kind: 'snapshots', summary });
      // Another reporter may be writing JSON or XML to the standard output, so this goes to the standard error.
      if (!run.isReported) host.writeError(plainLines(snapshotLines(summary)));
      for (const fault of faults) run.fault(fault);
    });
  },
};
