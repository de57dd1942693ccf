import type { Run } from '../../adapters/mocha/run.js';
import { exists } from '../../platform/files.js';
import { groupBy } from '../../platform/group-by.js';
import { host } from '../../platform/host.js';
import { basename, dirname, join, reportPath } from '../../platform/paths.js';
import { reasonOf } from '../../platform/safe-reads.js';
import { withRealFs } from '../../platform/stubs.js';
import { plainLines } from '../../render/plain.js';
import { snapshotLines } from '../../render/terminal/summary.js';
import type { SnapshotSummary } from '../../report/report.js';
import { titleText } from '../../report/spans.js';
import { idOfKey, idOfTitles, type SnapshotDocument } from './formats/document.js';
import { inline } from './index.js';
import type { InlineLedger } from './inline/rewrite.js';
import type { SnapshotKey, SnapshotLedger } from './ledger.js';
import { unclaimedIn } from './other-specs.js';
import { FOLDER, sourceBehind } from './place.js';
import { editSnapshots, openSnapshots } from './snapshot-files.js';
import { LOOP_NOTE } from './watch-loop.js';

export { guardAgainstLoop } from './watch-loop.js';

/** What the specs and the workers of a run have sent to the main process. */
export interface Received {
  ledgers: SnapshotLedger[];
  inlineLedgers: InlineLedger[];
  /** False after an abort or the death of a worker. */
  isComplete: boolean;
}

/** What became of a run's snapshots. A fault fails the run. */
export interface Settlement {
  summary: SnapshotSummary;
  faults: string[];
}

/** Writes what the ledgers ask for, and reports what became of the run's snapshots. */
export function settle(run: Run, received: Received, mayWrite: (hasChanges: boolean) => boolean): void {
  const { ledgers, inlineLedgers } = received;
  const hasEdits = inlineLedgers.some(({ calls }) => calls.some(({ edit }) => edit));
  const isLoop = !mayWrite(hasEdits || ledgers.some(({ changes }) => changes.length > 0));
  if (isLoop) for (const ledger of ledgers) ledger.changes = [];
  if (isLoop) for (const ledger of inlineLedgers) ledger.calls = [];
  const { summary, faults } = writeFiles(run, received);
  if (inlineLedgers.length > 0) inline().rewriteSources(inlineLedgers, { summary, faults });
  if (isLoop) summary.notes.push(LOOP_NOTE);
  run.events.emit({ kind: 'snapshots', summary });
  // Another reporter may be writing JSON or XML to the standard output, so this goes to the standard error.
  if (!run.isReported) host.writeError(plainLines(snapshotLines(summary)));
  for (const fault of faults) run.fault(fault);
}

/** Applies the ledgers of all specs and workers, and writes each snapshot file at most once. */
function writeFiles(
  { options, specs, mochaOptions, runner }: Run,
  { ledgers, ...received }: Received,
): Settlement {
  const isComplete = received.isComplete && !(mochaOptions.bail && runner.failures > 0);
  const summary: SnapshotSummary = {
    matched: 0,
    written: 0,
    updated: 0,
    removed: 0,
    obsolete: [],
    notes: [],
  };
  const faults: string[] = [];
  // Sort the ledgers by spec, so that the result does not depend on which worker finished first.
  const ranks = new Map(specs.map((spec, rank) => [spec, rank]));
  const byFile = groupBy(
    ledgers.toSorted((a, b) => (ranks.get(a.spec) ?? 0) - (ranks.get(b.spec) ?? 0)),
    ({ file }) => file,
  );
  if (isComplete && ledgers.every(({ unused }) => unused) && !options.pathResolver)
    for (const file of orphansBeside([...byFile.keys()])) byFile.set(file, []);
  const unclaimed = unclaimedIn(specs);

  for (const [file, ofFile] of byFile) {
    const hasChanges = ofFile.some(({ changes }) => changes.length > 0);
    summary.matched += ofFile.reduce((sum, ledger) => sum + ledger.matched.length, 0);
    summary.notes.push(...new Set(ofFile.flatMap(({ notes }) => notes)));
    try {
      const document = openSnapshots(file, options.snapshotFormat);
      const unused = isComplete ? unclaimed(unusedByAll(document, ofFile), ofFile, document) : [];
      for (const key of options.prune ? [] : removable(unused, document)) {
        const title = titleText(key.titlePath) + (key.index > 0 ? ` #${key.index + 1}` : '');
        summary.obsolete.push({ title, location: { file: reportPath(file), line: document.get(key)?.line } });
      }
      if (!hasChanges && !(options.prune && unused.length > 0)) continue;
      const done = editSnapshots(file, options.snapshotFormat, (latest) => {
        const removed = options.prune ? removable(unused, latest) : [];
        for (const key of removed) latest.truncate(key);
        const applied = apply(ofFile, latest, (key) => faults.push(clashText(key, file)));
        return { ...applied, removed: removed.length };
      });
      for (const name of ['written', 'updated', 'removed'] as const) summary[name] += done[name];
    } catch (error) {
      // With nothing to write, the error is only a note: each test that needed the file has already failed with it.
      (hasChanges || options.prune ? faults : summary.notes).push(reasonOf(error));
    }
  }
  return { summary, faults };
}

function unusedByAll(document: SnapshotDocument, ledgers: SnapshotLedger[]): SnapshotKey[] {
  const unused = ledgers.map((ledger) => new Set(ledger.unused?.map(idOfKey)));
  if (unused.some(({ size }) => size === 0)) return [];
  return document.keys().filter((key) => unused.every((ids) => ids.has(idOfKey(key))));
}

/** Leaves out the keys that come before a snapshot which stays, since removing them would renumber that snapshot. */
function removable(keys: SnapshotKey[], document: SnapshotDocument): SnapshotKey[] {
  const ids = new Set(keys.map(idOfKey));
  const staying = groupBy(
    keys.length > 0 ? document.keys().filter((key) => !ids.has(idOfKey(key))) : [],
    ({ titlePath }) => idOfTitles(titlePath),
  );
  return keys.filter(
    (key) =>
      document.get(key) && !staying.get(idOfTitles(key.titlePath))?.some(({ index }) => index > key.index),
  );
}

/** Makes each change, unless another run has changed that snapshot or another spec needs its stored value. */
function apply(
  ledgers: SnapshotLedger[],
  document: SnapshotDocument,
  onClash: (key: SnapshotKey) => void,
): { written: number; updated: number } {
  const done = { written: 0, updated: 0 };
  for (const ledger of ledgers.filter(({ changes }) => changes.length > 0)) {
    const needed = new Set(ledgers.flatMap((other) => (other === ledger ? [] : other.matched.map(idOfKey))));
    for (const change of ledger.changes) {
      const found = document.get(change)?.text;
      if (found === change.text) continue;
      if (found !== undefined && (found !== change.old || needed.has(idOfKey(change)))) onClash(change);
      else {
        document.set(change, change.text, change.lang);
        done[found === undefined ? 'written' : 'updated']++;
      }
    }
  }
  return done;
}

const clashText = ({ titlePath }: SnapshotKey, file: string): string =>
  `two specs or two runs keep different snapshots as "${titleText(titlePath)}" in ${reportPath(file)}: rename one test, or run again`;

/** Finds the snapshot files, in the folders of `files`, whose spec or source file no longer exists. */
function orphansBeside(files: string[]): string[] {
  const isOrphan = (file: string): boolean =>
    /\.[cm]?[jt]sx?\.(?:md|snap)$/.test(file) && !files.includes(file) && !exists(sourceBehind(file));
  return [...new Set(files.map((file) => dirname(file)))]
    .filter((folder) => basename(folder) === FOLDER && exists(folder))
    .flatMap((folder) => withRealFs((fs) => fs.readdirSync(folder)).map((name) => join(folder, name)))
    .filter(isOrphan);
}
