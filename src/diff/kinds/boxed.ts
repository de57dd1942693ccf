import { types } from 'node:util';
import { printPrimitive } from '../primitives.js';
import { tagOf } from '../values.js';
import type { Kind } from './kind.js';

export const boxed: Kind = {
  is: types.isBoxedPrimitive,
  shape: (value, budget) => `[${tagOf(value)}: ${printPrimitive(value.valueOf(), budget)}]`,
  *compare(actual, expected, walk) {
    if (!Object.is(actual.valueOf(), expected.valueOf())) yield walk.changed();
  },
};
