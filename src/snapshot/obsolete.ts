import type { SnapshotKey, SnapshotLedger } from '../report/events.js';
import { idOfTitles, type SnapshotDocument } from './formats/document.js';
import { withBreaksSpelt } from './formats/jest.js';

/** The stored snapshots that none of the owners asked for, though each had the chance. */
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
    // A twin that did not finish may be one that borrows.
    for (const id of (count === Infinity ? [heading, titlePath] : [heading]).map(idOfTitles)) {
      used.set(id, Math.max(used.get(id) ?? 0, count));
    }
  }
  return document.keys().filter(({ titlePath, index }) => index >= (used.get(idOfTitles(titlePath)) ?? 0));
}
