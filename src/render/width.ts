import { libraries } from '../platform/libraries.js';
import type { Line } from '../report/explanation.js';
import { line, plainText } from '../report/spans.js';
import { plainLine } from './plain.js';

/** Returns the number of terminal columns that a line takes. */
export function widthOf(spans: Line): number {
  const text = plainLine(spans);
  return /^[ -~…·]*$/.test(text) ? text.length : libraries.stringWidth().default(text);
}

/** The part of a line between two offsets in its text. */
export function sliceLine(spans: Line, start: number, end: number): Line {
  let offset = 0;
  return spans.flatMap((each) => {
    const text = each.text.slice(Math.max(0, start - offset), Math.max(0, end - offset));
    offset += each.text.length;
    return text === '' ? [] : [{ ...each, text }];
  });
}

/** Wraps a line at spaces. Later lines are indented by `hang` columns, or by two more than the first line. */
export function wrapped(spans: Line, width: number, hang?: number): Line[] {
  const text = plainText(spans);
  if (text.length <= width || width < 20 || spans.some(({ role }) => role === 'styled')) return [spans];
  const indent = ' '.repeat(Math.min(hang ?? text.search(/\S|$/) + 2, Math.floor(width / 2)));
  const lines: Line[] = [];
  for (let start = 0; start < text.length;) {
    const limit = start + width - (start > 0 ? indent.length : 0);
    let end = limit >= text.length ? text.length : text.lastIndexOf(' ', limit);
    // A word that is too long stays whole, so that a path can still be clicked.
    if (end <= Math.max(start, indent.length)) end = `${text} `.indexOf(' ', limit);
    lines.push(line(start > 0 ? indent : '', sliceLine(spans, start, end)));
    start = end + 1;
  }
  return lines;
}
