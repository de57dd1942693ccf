import type { Findings, Walk } from './difference.js';
import { fingerprinter } from './fingerprint.js';
import { isComposite } from './values.js';

export interface Pairing {
  /** Each expected member that was found, with the actual member that equals it. */
  pairs: Map<unknown, unknown>;
  missing: unknown[];
  extra: unknown[];
}

interface Keyed {
  has(key: unknown): boolean;
  keys(): Iterable<unknown>;
}

/** Pairs the members of two Sets, or the keys of two Maps: by identity, and objects by equality. */
export function* pairMembers(actual: Keyed, expected: Keyed, walk: Walk): Findings<Pairing> {
  const fingerprint = fingerprinter();
  const extra = new Set([...actual.keys()].filter((member) => !expected.has(member)));
  const candidates = new Map<number, Set<unknown>>();
  for (const member of extra) {
    if (!isComposite(member)) continue;
    const hash = fingerprint(member);
    candidates.set(hash, (candidates.get(hash) ?? new Set()).add(member));
  }
  const pairs = new Map<unknown, unknown>();
  const missing: unknown[] = [];
  for (const member of expected.keys()) {
    if (actual.has(member)) pairs.set(member, member);
    else if (isComposite(member)) {
      const alike = candidates.get(fingerprint(member));
      for (const candidate of alike ?? []) {
        if (!(yield walk.probe(candidate, member))) continue;
        pairs.set(member, candidate);
        alike?.delete(candidate);
        extra.delete(candidate);
        break;
      }
    }
    if (!pairs.has(member)) missing.push(member);
  }
  return { pairs, missing, extra: [...extra] };
}

/** Where the members agree, Chai may still trip over their order. */
export function* compareOrder(
  actual: [unknown, unknown][],
  expected: [unknown, unknown][],
  walk: Walk,
): Findings {
  if (actual.every(([key], index) => Object.is(key, expected[index]?.[0]))) return;
  // oxlint-disable-next-line require-array-sort-compare -- as text, which is Chai's way
  const [left, right] = [actual.toSorted(), expected.toSorted()];
  for (const [index, [key]] of left.entries()) {
    if (yield walk.probe(key, right[index]?.[0])) continue;
    yield walk.changed('the same members in another order: for objects, Chai minds the order');
    return;
  }
}
