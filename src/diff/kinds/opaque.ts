import { types } from 'node:util';
import { fieldOf } from '../../platform/errors.js';
import { Placeholder, tagOf } from '../values.js';
import type { Kind } from './kind.js';

/** What cannot be looked into, or, like an iterator, not without using it up. */
export const opaque: Kind = {
  is: (value) =>
    value instanceof Placeholder ||
    types.isPromise(value) ||
    types.isWeakMap(value) ||
    types.isWeakSet(value) ||
    (/Generator$|Iterator$/.test(tagOf(value)) && typeof fieldOf(value, 'next') === 'function'),
  shape: (value) => (value instanceof Placeholder ? value.text : `[${tagOf(value)}]`),
};
