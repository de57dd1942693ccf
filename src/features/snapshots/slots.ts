import type { SnapshotDocument } from './formats/document.js';
import type { SnapshotKey } from './ledger.js';
import type { Owner, Use } from './owners.js';

export interface Slot {
  key: SnapshotKey;
  /** False if an earlier test of the same title did not finish. The real index may then be higher. */
  isCertain: boolean;
}

/** Returns the key of an owner's next snapshot, and advances the owner's counts. */
export function takeSlot(owner: Owner, use: Use, hint: string | undefined, document: SnapshotDocument): Slot {
  const index = use.count++;
  if (document.naming === 'karma') return { key: { titlePath: owner.heading, index }, isCertain: true };

  const twins: Owner[] = [];
  for (let { twin } = owner; twin; twin = twin.twin) twins.push(twin);
  const next = (name: string): SnapshotKey => ({
    titlePath: [name],
    index: [owner, ...twins].reduce((sum, each) => sum + (each.use?.countByName.get(name) ?? 0), 0),
  });
  // A stored file may have the snapshot under its bare title, joined by spaces and without the hint.
  const bare = owner.titlePath.join(' ');
  const proper = properName(owner.titlePath, hint, document.naming);
  const name = [proper, bare].find((each) => document.get(next(each))) ?? proper;
  const key = next(name);
  for (const each of new Set([proper, name])) use.countByName.set(each, (use.countByName.get(each) ?? 0) + 1);
  return { key, isCertain: twins.every((twin) => twin.isDone()) };
}

function properName(titlePath: string[], hint: string | undefined, naming: 'jest' | 'vitest'): string {
  const hints = hint ? [hint] : [];
  if (naming === 'jest') return [titlePath.join(' '), ...hints].join(': ');
  // Vitest leaves out a suite that has no title.
  return [...titlePath.slice(0, -1).filter(Boolean), ...titlePath.slice(-1), ...hints].join(' > ');
}
