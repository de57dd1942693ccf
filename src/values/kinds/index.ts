import { arrays } from './arrays.js';
import { boxed, nodes, opaque, textual } from './leaves.js';
import { bytes } from './bytes.js';
import { dates } from './dates.js';
import { errors } from './errors.js';
import type { Kind } from './kind.js';
import { maps, sets } from './keyed.js';
import { objects } from './objects.js';

const KINDS: Kind[] = [arrays, bytes, dates, errors, maps, sets, boxed, textual, opaque, nodes];

export const kindOf = (value: object): Kind => KINDS.find((kind) => kind.is(value)) ?? objects;
