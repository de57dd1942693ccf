import { types } from '../../platform/builtins.js';
import type { Step } from '../difference.js';
import { compareOrder, pairMembers } from '../pairing.js';
import { classNameOf } from '../reading.js';
import { entriesFrom, type Kind } from './kind.js';

export const member = (key: unknown): Step => ({ kind: 'member', key });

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
    if (walk.rule.sortsMembers && missing.length + extra.length === 0) {
      yield* compareOrder(actual, expected, walk);
    }
  },
};
