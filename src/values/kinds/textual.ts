import { types } from '../../platform/builtins.js';
import { contrastTexts } from '../text/text-diff.js';
import { tagOf } from '../reading.js';
import type { Kind } from './kind.js';

interface Textual {
  toString(): string;
}

/** Objects that `toString()` describes in full, such as a RegExp or a URL. */
export const textual: Kind<Textual> = {
  is: (value) => types.isRegExp(value) || /^(?:URL$|URLSearchParams$|Temporal\.)/.test(tagOf(value)),
  shape: (value) => (types.isRegExp(value) ? value.toString() : `${tagOf(value)}(${value.toString()})`),
  *compare(actual, expected, walk) {
    if (actual.toString() !== expected.toString()) yield walk.changed();
  },
  contrast: (actual, expected, budget) => contrastTexts(actual.toString(), expected.toString(), budget, ''),
};
