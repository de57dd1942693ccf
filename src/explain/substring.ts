import { contrastTexts, windowOf } from '../values/text/text-diff.js';
import { boundaryBefore } from '../platform/graphemes.js';
import type { Block } from '../report/explanation.js';
import { figure, indented, line, span, textBlock, type Part } from '../report/spans.js';
import { isShort, moreLines, type Context } from './explainer.js';
import { nearestPassage } from './nearest.js';

/** The most characters to show before a passage in a long line. */
const LEAD = 20;

export function substringBlocks(text: string, wanted: string, isNegated: boolean, context: Context): Block[] {
  if (isNegated)
    return [passageBlock('it is there', { input: text, index: text.indexOf(wanted), 0: wanted }, context)];
  const near = nearestPassage(text, wanted);
  if (!near) return excerptBlocks(text, context);
  const rows = contrastTexts(near.text, wanted, context.printer.budget);
  return [textBlock(`the nearest match is ${placeIn(text, near.start)}`), { kind: 'diff', rows }];
}

function placeIn(text: string, offset: number): string {
  if (!text.includes('\n')) return `at character ${figure(offset + 1)}`;
  return `on line ${figure(text.slice(0, offset).split('\n').length)}`;
}

type Match = Pick<RegExpExecArray, 'input' | 'index' | 0>;

/** Shows the line of a text in which a passage starts, with the passage marked. */
export function passageBlock(label: Part, match: Match, { printer: { budget } }: Context): Block {
  const { input: text, index: start, 0: passage } = match;
  const lineStart = start === 0 ? 0 : text.lastIndexOf('\n', start - 1) + 1;
  const [lineText = ''] = text.slice(lineStart).split('\n', 1);
  const range = {
    start: start - lineStart,
    end: Math.min(start + passage.length - lineStart, lineText.length),
  };
  const from = lineText.length > budget.limits.width ? boundaryBefore(lineText, range.start - LEAD) : 0;
  const window = { start: from, quote: "'", budget };
  const marked = windowOf(lineText, [range], window).map((each) =>
    each.role ? span('value', each.text) : each,
  );
  return textBlock(line(label, ` ${placeIn(text, start)}:`), line('  ', marked));
}

/** Shows the first lines of a text, unless the text is short enough to appear in the headline. */
export function excerptBlocks(text: string, context: Context): Block[] {
  if (isShort(text, context)) return [];
  const { budget } = context.printer;
  const all = text.split('\n');
  const window = { start: 0, quote: all.length === 1 ? "'" : '', budget };
  const shown = all.slice(0, budget.limits.lines).map((each) => windowOf(each, [], window));
  const more = moreLines(all.length - shown.length, 'line', budget);
  return [textBlock('it is:', ...indented('  ', [...shown, ...more]))];
}
