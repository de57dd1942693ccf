import { idOfTitles, type SnapshotDocument } from './formats/document.js';
import { withBreaksSpelt } from './formats/jest.js';
import type { SnapshotKey, SnapshotLedger } from './ledger.js';

/** Returns the stored snapshots that no test or hook used. An owner that did not finish keeps all its snapshots. */
export function unusedKeys(document: SnapshotDocument, ledgers: SnapshotLedger[]): SnapshotKey[] {
  const used = new Map<string, number>();
  for (const { titlePath, heading, used: count = Infinity } of ledgers.flatMap(({ owners }) => owners)) {
    const title = titlePath.join(' ');
    if (document.isJest) {
      for (const name of new Set([title, withBreaksSpelt(title)])) {
        used.set(idOfTitles([name]), (used.get(idOfTitles([name])) ?? 0) + count);
      }
      continue;
    }
    // An unfinished test with a duplicate title may borrow that title's snapshots (see session.ts), so keep them too.
    for (const id of (count === Infinity ? [heading, titlePath] : [heading]).map(idOfTitles)) {
      used.set(id, Math.max(used.get(id) ?? 0, count));
    }
  }
  return document.keys().filter(({ titlePath, index }) => index >= (used.get(idOfTitles(titlePath)) ?? 0));
}
