import { load } from '../platform/load.js';
import type { Line } from '../report/explanation.js';
import { plainLine } from './plain.js';

/** The columns that text takes in a terminal. */
export function widthOf(spans: Line): number {
  const text = plainLine(spans);
  return /^[ -~…·]*$/.test(text) ? text.length : load('string-width').default(text);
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
