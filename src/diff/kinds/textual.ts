import { types } from 'node:util';
import { contrastTexts } from '../text/contrast.js';
import { tagOf } from '../values.js';
import type { Kind } from './kind.js';

interface Textual {
  toString(): string;
}

/** Objects that their text describes in full. */
export const textual: Kind<Textual> = {
  is: (value) => types.isRegExp(value) || /^(?:URL$|URLSearchParams$|Temporal\.)/.test(tagOf(value)),
  shape: (value) => (types.isRegExp(value) ? value.toString() : `${tagOf(value)}(${value.toString()})`),
  *compare(actual, expected, walk) {
    if (actual.toString() !== expected.toString()) yield walk.changed();
  },
  contrast: (actual, expected, budget) => contrastTexts(actual.toString(), expected.toString(), budget, ''),
};
