import { idOfTitles, type SnapshotDocument } from './formats/document.js';
import type { Change, SnapshotKey } from './ledger.js';
import type { Turn } from './polling.js';

/** What a snapshot belongs to: a test with its `beforeEach` and `afterEach` hooks, or a `before` or `after` hook. */
export interface Owner {
  spec: string;
  titlePath: string[];
  /** The title path that is unique in the spec. A repeated title gets the next free number: "title (2)". */
  heading: string[];
  /** The text of the owner's function. */
  body: string;
  /** The previous owner with the same full title. Jest numbers their snapshots in one sequence. */
  twin?: Owner;
  /** Absent until the latest attempt asks for a snapshot. */
  use?: Use;
  /** Whether the owner ran to its end, and so has asked for all its snapshots. */
  isDone: () => boolean;
}

/** How one attempt of a test or hook has used its snapshots. */
export interface Use {
  count: number;
  /** The counts for a `.snap` file, where each hint starts a sequence of its own. */
  countByName: Map<string, number>;
  asked: SnapshotKey[];
  matched: SnapshotKey[];
  changes: Change[];
  /** The values that had no snapshot of their own, but matched those of the first test with the same title. */
  borrowed: Change[];
  notes: string[];
  turns: Turn[];
  /** The test or hook to which the latest call has thrown its mismatch, if it has. */
  missedIn?: object;
}

export const useOf = (owner: Owner): Use =>
  (owner.use ??= {
    count: 0,
    countByName: new Map(),
    asked: [],
    matched: [],
    changes: [],
    borrowed: [],
    notes: [],
    turns: [],
  });

/** Sets the heading and the twin of each owner of one spec. */
export function tellApart(owners: Owner[]): void {
  const real = new Set(owners.map(({ titlePath }) => idOfTitles(titlePath)));
  const lastNumber = new Map<string, number>();
  const lastOwner = new Map<string, Owner>();
  for (const owner of owners) {
    const { titlePath } = owner;
    const numbered = (number: number): string[] => titlePath.with(-1, `${titlePath.at(-1)} (${number})`);
    let number = (lastNumber.get(idOfTitles(titlePath)) ?? 0) + 1;
    while (number > 1 && real.has(idOfTitles(numbered(number)))) number++;
    lastNumber.set(idOfTitles(titlePath), number);
    owner.heading = number === 1 ? titlePath : numbered(number);
    owner.twin = lastOwner.get(titlePath.join(' '));
    lastOwner.set(titlePath.join(' '), owner);
  }
}

/**
 * Returns the key of an owner's next snapshot, and advances the owner's counts. The key is not certain if an earlier
 * test of the same title did not finish: the real index may then be higher.
 */
export function takeSlot(
  owner: Owner,
  hint: string | undefined,
  document: SnapshotDocument,
): { key: SnapshotKey; isCertain: boolean } {
  const use = useOf(owner);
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
