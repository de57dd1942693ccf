import { types } from '../../platform/builtins.js';
import type { Step } from '../difference.js';
import { compareOrder, pairMembers } from '../pairing.js';
import { classNameOf } from '../reading.js';
import { entriesFrom, type Kind } from './kind.js';

export type AnyMap = Map<unknown, unknown>;

export const entry = (key: unknown): Step => ({ kind: 'entry', key });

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
