import { idOfTitles } from './formats/document.js';

/** What a snapshot belongs to: a test with its `beforeEach` and `afterEach` hooks, or a `before` or `after` hook. */
export interface Owner {
  spec: string;
  titlePath: string[];
  /** Whether the owner ran to its end, and so has asked for all its snapshots. */
  isDone(): boolean;
}

/** Gives each owner a unique title path. A repeated title gets the next free number: "title (2)". */
export function distinctTitles(owners: Owner[]): Map<Owner, string[]> {
  const real = new Set(owners.map(({ titlePath }) => idOfTitles(titlePath)));
  const lastNumber = new Map<string, number>();
  return new Map(
    owners.map((owner) => {
      const { titlePath } = owner;
      const numbered = (number: number): string[] => titlePath.with(-1, `${titlePath.at(-1)} (${number})`);
      let number = (lastNumber.get(idOfTitles(titlePath)) ?? 0) + 1;
      while (number > 1 && real.has(idOfTitles(numbered(number)))) number++;
      lastNumber.set(idOfTitles(titlePath), number);
      return [owner, number === 1 ? titlePath : numbered(number)];
    }),
  );
}

/** Maps each owner to the previous owner with the same full title. Jest numbers their snapshots in one sequence. */
export function previousTwins(owners: Owner[]): Map<Owner, Owner | undefined> {
  const last = new Map<string, Owner>();
  return new Map(
    owners.map((owner) => {
      const title = owner.titlePath.join(' ');
      const twin = last.get(title);
      last.set(title, owner);
      return [owner, twin];
    }),
  );
}
