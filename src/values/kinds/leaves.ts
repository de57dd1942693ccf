import { types } from '../../platform/builtins.js';
import { clip } from '../../platform/graphemes.js';
import { fieldOf, textOf } from '../../platform/safe-reads.js';
import { printPrimitive } from '../primitives.js';
import { peek, Placeholder, tagOf } from '../reading.js';
import { contrastTexts } from '../text/text-diff.js';
import type { Kind } from './kind.js';

// The small kinds that have no parts, and are printed as one text.

export const boxed: Kind = {
  is: types.isBoxedPrimitive,
  shape: (value, budget) => `[${tagOf(value)}: ${printPrimitive(value.valueOf(), budget)}]`,
  *compare(actual, expected, walk) {
    if (!Object.is(actual.valueOf(), expected.valueOf())) yield walk.changed();
  },
};

/** Objects that `toString()` describes in full, such as a RegExp or a URL. */
export const textual: Kind<{ toString(): string }> = {
  is: (value) => types.isRegExp(value) || /^(?:URL$|URLSearchParams$|Temporal\.)/.test(tagOf(value)),
  shape: (value) => (types.isRegExp(value) ? value.toString() : `${tagOf(value)}(${value.toString()})`),
  *compare(actual, expected, walk) {
    if (actual.toString() !== expected.toString()) yield walk.changed();
  },
  contrast: (actual, expected, budget) => contrastTexts(actual.toString(), expected.toString(), budget, ''),
};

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

function markupOf(node: object): string {
  const text = textOf(node, 'nodeValue');
  return textOf(node, 'outerHTML') ?? `${textOf(node, 'nodeName')}${text === undefined ? '' : ` ${text}`}`;
}

/** DOM nodes are printed as markup, because following their fields would print the whole document. */
export const nodes: Kind = {
  is: (value) =>
    peek(value, 'nodeType') instanceof Placeholder && typeof fieldOf(value, 'cloneNode') === 'function',
  noun: 'node',
  shape(node, budget) {
    const markup = markupOf(node).replace(/\s*\n\s*/g, ' ');
    return markup.length > budget.limits.width ? budget.leaveOut(clip(markup, budget.limits.width)) : markup;
  },
  contrast: (actual, expected, budget) => contrastTexts(markupOf(actual), markupOf(expected), budget, ''),
};
