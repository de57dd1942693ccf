import { fieldOf, textOf } from '../../platform/safe-reads.js';
import { clip } from '../../platform/graphemes.js';
import { contrastTexts } from '../text/text-diff.js';
import { peek, Placeholder } from '../reading.js';
import type { Kind } from './kind.js';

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
