import { types } from '../../platform/builtins.js';
import { groupBy } from '../../platform/group-by.js';
import { entry, member, type Findings, type Pair, type Walk } from '../difference.js';
import { fingerprinter } from '../fingerprint.js';
import { classNameOf, isComposite } from '../reading.js';
import { entriesFrom, type Kind } from './kind.js';

export type AnyMap = Map<unknown, unknown>;
type Keyed = Set<unknown> | AnyMap;

/** Compares Maps by key, so that their order makes no difference. */
export const maps: Kind<AnyMap> = {
  is: types.isMap,
  shape(map) {
    const entries = entriesFrom(map, ([key, value]) => ({ step: entry(key), value }));
    return { open: `${classNameOf(map) ?? 'Map'} {`, close: '}', size: map.size, entries };
  },
  *compare(actual, expected, walk) {
    const { pairs, missing, extra } = yield* pairMembers(actual, expected, walk);
    for (const [wanted, key] of pairs) yield walk.into(entry(key), actual.get(key), expected.get(wanted));
    for (const key of extra) yield walk.extra(entry(key), actual.get(key));
    for (const key of missing) yield walk.missing(entry(key), expected.get(key));
    if (!walk.rule.sortsMembers || missing.length + extra.length > 0) return;
    for (const [wanted, key] of pairs) if (!(yield walk.probe(actual.get(key), expected.get(wanted)))) return;
    yield* compareOrder(actual, expected, walk);
  },
};

export const sets: Kind<Set<unknown>> = {
  is: types.isSet,
  shape(set) {
    const entries = entriesFrom(set, (value) => ({ step: member(value), value }));
    return { open: `${classNameOf(set) ?? 'Set'} {`, close: '}', size: set.size, entries };
  },
  *compare(actual, expected, walk) {
    const { missing, extra } = yield* pairMembers(actual, expected, walk);
    for (const value of extra) yield walk.extra(member(value), value);
    for (const value of missing) yield walk.missing(member(value), value);
    if (walk.rule.sortsMembers && missing.length + extra.length === 0)
      yield* compareOrder(actual, expected, walk);
  },
};

interface Pairing {
  /** Maps each expected member that was found to the actual member that equals it. */
  pairs: Map<unknown, unknown>;
  missing: unknown[];
  extra: unknown[];
}

/** The most same-fingerprint candidates to try for a member. Only for Chai's rule, where order matters anyway. */
const MAX_TRIES = 20;

/** Pairs the members of two Sets, or the keys of two Maps: by identity, and objects by equality. */
export function* pairMembers(actual: Keyed, expected: Keyed, walk: Walk): Findings<Pairing> {
  const fingerprint = fingerprinter();
  const extra = new Set([...actual.keys()].filter((key) => !expected.has(key)));
  const missing = new Set([...expected.keys()].filter((key) => !actual.has(key)));
  const pairs = new Map([...expected.keys()].filter((key) => actual.has(key)).map((each) => [each, each]));
  const buckets = groupBy([...extra].filter(isComposite), fingerprint);
  const candidates = new Map(Array.from(buckets, ([hash, members]) => [hash, new Set(members)]));

  function* pairWhere(extraProbe: (candidate: object, key: object) => Pair | undefined): Findings {
    for (const key of [...missing].filter(isComposite)) {
      const alike = candidates.get(fingerprint(key));
      let tries = walk.rule.sortsMembers ? MAX_TRIES : Infinity;
      for (const candidate of alike ?? []) {
        if (tries-- === 0) break;
        const condition = extraProbe(candidate, key);
        if (!(yield walk.probe(candidate, key)) || (condition && !(yield condition))) continue;
        pairs.set(key, candidate);
        alike?.delete(candidate);
        extra.delete(candidate);
        missing.delete(key);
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
function* compareOrder(actual: Keyed, expected: Keyed, walk: Walk): Findings {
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
