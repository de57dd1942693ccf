import { groupBy } from '../../platform/group-by.js';
import type { Difference, Path, Step } from '../difference.js';
import type { Container, Entry } from '../kinds/kind.js';

/** A node in the tree of differences: those at one path, and the child paths that have more. */
export interface Branch {
  step: Step | undefined;
  differences: Difference[];
  branches: Branch[];
}

export function treeOf(differences: Difference[]): Branch {
  const root: Branch = { step: undefined, differences: [], branches: [] };
  const known = new Map<Path, Branch>([[undefined, root]]);
  for (const difference of differences) {
    const newPaths: NonNullable<Path>[] = [];
    for (let at = difference.path; at && !known.has(at); at = at.parent) newPaths.push(at);
    for (const path of newPaths.toReversed()) {
      const branch = { step: path.step, differences: [], branches: [] };
      known.get(path.parent)?.branches.push(branch);
      known.set(path, branch);
    }
    known.get(difference.path)?.differences.push(difference);
  }
  return root;
}

/** An entry of the actual value, or an entry that it lacks, with the differences inside that entry. */
export type Part = Entry & { branch: Branch | undefined };

const isMissing = ({ differences }: Branch): boolean => differences[0]?.kind === 'missing';

/** Yields a container's parts in order. A missing array item comes at its index, and other missing parts last. */
export function* partsOf({ entries }: Container, { branches }: Branch): Iterable<Part> {
  const byKey = groupBy(branches, ({ step }) => step?.key);
  for (const { step, value } of entries) {
    const here = byKey.get(step.key) ?? [];
    byKey.delete(step.key);
    for (const branch of here) yield { step, value, branch };
    if (here.every(isMissing)) yield { step, value, branch: undefined };
  }
  for (const branch of [...byKey.values()].flat())
    if (branch.step) yield { step: branch.step, value: undefined, branch };
}
