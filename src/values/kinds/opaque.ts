import { types } from '../../platform/builtins.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { Placeholder, tagOf } from '../reading.js';
import type { Kind } from './kind.js';

/** Objects whose content cannot be read, or only by consuming it, as with an iterator. */
export const opaque: Kind = {
  is: (value) =>
    value instanceof Placeholder ||
    types.isPromise(value) ||
    types.isWeakMap(value) ||
    types.isWeakSet(value) ||
    (/Generator$|Iterator$/.test(tagOf(value)) && typeof fieldOf(value, 'next') === 'function'),
  shape: (value) => (value instanceof Placeholder ? value.text : `[${tagOf(value)}]`),
};
