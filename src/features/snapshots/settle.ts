import type { Options } from '../../options/options.js';
import { exists } from '../../platform/files.js';
import { groupBy } from '../../platform/group-by.js';
import { basename, dirname, join, reportPath } from '../../platform/paths.js';
import { reasonOf } from '../../platform/safe-reads.js';
import { withRealFs } from '../../platform/stubs.js';
import type { SnapshotSummary } from '../../report/report.js';
import { titleText } from '../../report/spans.js';
import { idOfTitles } from './formats/document.js';
import type { Change, SnapshotKey, SnapshotLedger } from './ledger.js';
import { unusedKeys } from './obsolete.js';
import { claimsOfOtherSpecs } from './other-specs.js';
import { FOLDER, sourceBehind } from './place.js';
import { openSnapshots, saveSnapshots } from './snapshot-files.js';

interface Circumstances {
  options: Options;
  /** False after a bail, an abort or the death of a worker. */
  isComplete: boolean;
  specs: string[];
}

/** Applies the ledgers of all specs and workers, and writes each snapshot file at most once. */
export function settle(
  ledgers: SnapshotLedger[],
  { options, isComplete, specs }: Circumstances,
): { summary: SnapshotSummary; faults: string[] } {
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
  const isWhole = (some: SnapshotLedger[]): boolean => isComplete && !some.some(({ partial }) => partial);
  if (isWhole(ledgers) && !options.pathResolver)
    for (const file of orphansBeside([...byFile.keys()])) byFile.set(file, []);
  const isClaimed = claimsOfOtherSpecs(specs);

  for (const [file, ofFile] of byFile) {
    const changes = ofFile.flatMap((ledger) => ledger.changes);
    summary.matched += ofFile.reduce((sum, ledger) => sum + ledger.matched, 0);
    summary.notes.push(...new Set(ofFile.flatMap(({ notes }) => notes)));
    try {
      const document = openSnapshots(file, options.snapshotFormat);
      const isShared = ofFile.length === 0 || ofFile.some((ledger) => ledger.isShared);
      const unused = (isWhole(ofFile) ? unusedKeys(document, ofFile) : []).filter(
        (key) => !isShared || !isClaimed(key.titlePath),
      );
      const removed = options.prune ? unused : [];
      if (!options.prune)
        for (const key of unused) summary.obsolete.push(obsoleteEntry(key, file, document.get(key)?.line));
      const applied = withoutClashes(changes, (key) => faults.push(clashText(key, file)));
      for (const key of removed) document.truncate(key);
      for (const change of applied) document.set(change, change.text, change.lang);
      if (applied.length + removed.length > 0) saveSnapshots(file, document);
      summary.removed += removed.length;
      for (const { isNew } of applied) summary[isNew ? 'written' : 'updated']++;
    } catch (error) {
      // With nothing to write, the error is only a note: each test that needed the file has already failed with it.
      (changes.length > 0 || options.prune ? faults : summary.notes).push(reasonOf(error));
    }
  }
  return { summary, faults };
}

function obsoleteEntry(key: SnapshotKey, file: string, line?: number): SnapshotSummary['obsolete'][0] {
  const title = titleText(key.titlePath) + (key.index > 0 ? ` #${key.index + 1}` : '');
  return { title, location: { file: reportPath(file), line } };
}

/** Keeps the first change to each snapshot. Specs that share a file and a title may give it different values. */
function withoutClashes(changes: Change[], onClash: (key: SnapshotKey) => void): Change[] {
  const byKey = groupBy(changes, ({ titlePath, index }) => `${index}${idOfTitles(titlePath)}`);
  return [...byKey.values()].flatMap(([first, ...others]) => {
    if (first && others.some(({ text }) => text !== first.text)) onClash(first);
    return first ?? [];
  });
}

const clashText = ({ titlePath }: SnapshotKey, file: string): string =>
  `two specs keep different snapshots as "${titleText(titlePath)}" in ${reportPath(file)}: rename one test`;

/** Finds the snapshot files, in the folders of `files`, whose spec or source file no longer exists. */
function orphansBeside(files: string[]): string[] {
  const isOrphan = (file: string): boolean =>
    /\.[cm]?[jt]sx?\.(?:md|snap)$/.test(file) && !files.includes(file) && !exists(sourceBehind(file));
  return [...new Set(files.map((file) => dirname(file)))]
    .filter((folder) => basename(folder) === FOLDER && exists(folder))
    .flatMap((folder) => withRealFs((fs) => fs.readdirSync(folder)).map((name) => join(folder, name)))
    .filter(isOrphan);
}
