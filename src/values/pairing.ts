import { groupBy } from '../platform/group-by.js';
import type { Findings, Pair, Walk } from './difference.js';
import { fingerprinter } from './fingerprint.js';
import { isComposite } from './reading.js';

interface Pairing {
  /** Maps each expected member that was found to the actual member that equals it. */
  pairs: Map<unknown, unknown>;
  missing: unknown[];
  extra: unknown[];
}

/** The most same-fingerprint candidates to try for a member. Only for Chai's rule, where order matters anyway. */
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

  function* pairWhere(extraProbe: (candidate: object, member: object) => Pair | undefined): Findings {
    for (const member of [...missing].filter(isComposite)) {
      const alike = candidates.get(fingerprint(member));
      let tries = walk.rule.sortsMembers ? MAX_TRIES : Infinity;
      for (const candidate of alike ?? []) {
        if (tries-- === 0) break;
        const condition = extraProbe(candidate, member);
        if (!(yield walk.probe(candidate, member)) || (condition && !(yield condition))) continue;
        pairs.set(member, candidate);
        alike?.delete(candidate);
        extra.delete(candidate);
        missing.delete(member);
        break;
      }
    }
  }
  // A Map may hold several deeply equal keys, so first pair the keys whose values are equal too.
  if ('get' in actual && 'get' in expected)
    yield* pairWhere((a, e) => walk.probe(actual.get(a), expected.get(e)));
  yield* pairWhere(() => undefined);
  return { pairs, missing: [...missing], extra: [...extra] };
}

/** Reports equal entries in an order that Chai rejects. Chai sorts the entries as text and compares the lists. */
export function* compareOrder(actual: Keyed, expected: Keyed, walk: Walk): Findings {
  const [left, right] = [[...actual.entries()], [...expected.entries()]];
  if (left.every(([key], index) => Object.is(key, right[index]?.[0]))) return;
  try {
    // oxlint-disable-next-line require-array-sort-compare -- as text
    for (const entries of [left, right]) entries.sort();
  } catch {
    // Sorting as text throws on a symbol. Chai hit the same error, so the order is not why it failed.
    return;
  }
  for (const [index, entry] of left.entries()) {
    if (yield walk.probe(entry, right[index])) continue;
    return void (yield walk.changed('the same members in another order: for objects, Chai minds the order'));
  }
}
