import { types } from '../../platform/builtins.js';
import { printPrimitive } from '../primitives.js';
import { tagOf } from '../reading.js';
import type { Kind } from './kind.js';

export const boxed: Kind = {
  is: types.isBoxedPrimitive,
  shape: (value, budget) => `[${tagOf(value)}: ${printPrimitive(value.valueOf(), budget)}]`,
  *compare(actual, expected, walk) {
    if (!Object.is(actual.valueOf(), expected.valueOf())) yield walk.changed();
  },
};
