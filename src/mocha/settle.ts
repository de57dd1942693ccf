import type { CaptureStore } from '../capture/store.js';
import { complain, host } from '../platform/host.js';
import { load } from '../platform/load.js';
import type { RunEvent, SnapshotLedger } from '../report/events.js';
import { snapshotLines } from '../render/terminal/snapshots.js';
import { plainLines } from '../render/plain.js';
import type { Run } from './run.js';

/** Only the main process writes files and notices, so that workers neither clash nor repeat each other. */
export function settleInMain(run: Run): void {
  const ledgers: SnapshotLedger[] = [];
  let isComplete = true;
  run.listen((event: RunEvent) => {
    if (event.kind === 'snapshot-ledger') ledgers.push(event.ledger);
    else if (event.kind === 'incomplete') isComplete = false;
    else if (event.kind === 'no-chai') run.part('no chai', sayNoChai);
    else if (event.kind === 'captures-on') captureStoreOf(run);
    else if (event.kind === 'page') savePage(run, event);
  });
  run.atFinish('settle', () => {
    const bailed = run.mochaOptions.bail === true && run.runner.failures > 0;
    if (ledgers.length > 0) settleSnapshots(run, ledgers, isComplete && !bailed);
    // Our reporter has the whole report to write the captures' summary from.
    if (run.isReported || !run.captureStore) return;
    for (const fault of load('#outputs').writeCapturesAlone(run.captureStore, run.options)) run.fault(fault);
  });
  // A test that calls `process.exit` must not cost the snapshots written so far.
  const finishEarly = (): void => {
    isComplete = false;
    run.finish();
  };
  process.once('exit', finishEarly);
  run.atFinish('settle', () => process.off('exit', finishEarly));
}

function sayNoChai(): void {
  complain('Chai was not found from this project, so nothing is counted: install chai, or call attach(chai)');
}

function settleSnapshots(run: Run, ledgers: SnapshotLedger[], isComplete: boolean): void {
  const { summary, faults } = load('#snapshot').settle(ledgers, {
    options: run.options,
    isComplete,
    specs: run.specs,
  });
  run.emit({ kind: 'snapshots', summary });
  // Another reporter may be writing JSON or XML to the standard output.
  if (!run.isReported) host.writeError(plainLines(snapshotLines(summary)));
  for (const fault of faults) run.fault(fault);
}

function captureStoreOf(run: Run): CaptureStore {
  return (run.captureStore ??= new (load('#capture').CaptureStore)(run.options));
}

function savePage(run: Run, { subject, page }: Extract<RunEvent, { kind: 'page' }>): void {
  run.emit({ kind: 'capture', subject, capture: captureStoreOf(run).save(subject, page) });
}
