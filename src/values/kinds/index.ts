import { arrays } from './arrays.js';
import { boxed } from './boxed.js';
import { bytes } from './bytes.js';
import { dates } from './dates.js';
import { errors } from './errors.js';
import type { Kind } from './kind.js';
import { maps } from './maps.js';
import { nodes } from './nodes.js';
import { objects } from './objects.js';
import { opaque } from './opaque.js';
import { sets } from './sets.js';
import { textual } from './textual.js';

const KINDS: Kind[] = [arrays, bytes, dates, errors, maps, sets, boxed, textual, opaque, nodes];

export const kindOf = (value: object): Kind => KINDS.find((kind) => kind.is(value)) ?? objects;
