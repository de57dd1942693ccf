import { groupBy } from '../platform/group-by.js';
import type { Findings, Pair, Walk } from './difference.js';
import { fingerprinter } from './fingerprint.js';
import { isComposite } from './values.js';

export interface Pairing {
  /** Each expected member that was found, with the actual member that equals it. */
  pairs: Map<unknown, unknown>;
  missing: unknown[];
  extra: unknown[];
}

/** Among members of one fingerprint. Under Chai's rule, a partner further off would not count as equal anyway. */
const MAX_TRIES = 20;

type Keyed = Set<unknown> | Map<unknown, unknown>;

/** Pairs the members of two Sets, or the keys of two Maps: by identity, and objects by equality. */
export function* pairMembers(actual: Keyed, expected: Keyed, walk: Walk): Findings<Pairing> {
  const fingerprint = fingerprinter();
  const extra = new Set([...actual.keys()].filter((member) => !expected.has(member)));
  const missing = new Set([...expected.keys()].filter((member) => !actual.has(member)));
  const pairs = new Map(
    [...expected.keys()].filter((member) => actual.has(member)).map((each) => [each, each]),
  );
  const buckets = groupBy([...extra].filter(isComposite), fingerprint);
  const candidates = new Map(Array.from(buckets, ([hash, members]) => [hash, new Set(members)]));

  function* pairWhere(isAlso: (candidate: object, member: object) => Pair | undefined): Findings {
    for (const member of [...missing].filter(isComposite)) {
      const alike = candidates.get(fingerprint(member));
      let tries = walk.rule.sortsMembers ? MAX_TRIES : Infinity;
      for (const candidate of alike ?? []) {
        if (tries-- === 0) break;
        const condition = isAlso(candidate, member);
        if (!(yield walk.probe(candidate, member)) || (condition && !(yield condition))) continue;
        pairs.set(member, candidate);
        alike?.delete(candidate);
        extra.delete(candidate);
        missing.delete(member);
        break;
      }
    }
  }
  // Among equal keys, those with equal values belong together.
  if ('get' in actual && 'get' in expected)
    yield* pairWhere((a, e) => walk.probe(actual.get(a), expected.get(e)));
  yield* pairWhere(() => undefined);
  return { pairs, missing: [...missing], extra: [...extra] };
}

/** Where the entries agree, Chai may still trip over their order: it sorts them as text, and compares the lists. */
export function* compareOrder(actual: Keyed, expected: Keyed, walk: Walk): Findings {
  const [left, right] = [[...actual.entries()], [...expected.entries()]];
  if (left.every(([key], index) => Object.is(key, right[index]?.[0]))) return;
  try {
    // oxlint-disable-next-line require-array-sort-compare -- as text
    for (const entries of [left, right]) entries.sort();
  } catch {
    // A symbol has no text, and Chai has failed on that.
    return;
  }
  for (const [index, entry] of left.entries()) {
    if (yield walk.probe(entry, right[index])) continue;
    return void (yield walk.changed('the same members in another order: for objects, Chai minds the order'));
  }
}
