import { boundaryBefore } from '../../platform/graphemes.js';
import type { DiffRow, Line } from '../../report/explanation.js';
import { figure, line, span } from '../../report/spans.js';
import type { Budget } from '../budget.js';
import { hintsFor } from './hints.js';
import { visible } from './visible.js';
import { changesIn, textIn, type Change, type Range } from './words.js';

/** How much of a long line is shown before its first change. */
const LEAD = 24;

type Side = keyof Change;
type LinePair = { rows: DiffRow[]; notes: string[] };

/** Marks the changes between two versions of a line, and cuts long lines to a window around the first change. */
export function contrastLines(
  actual: string,
  expected: string,
  budget: Budget,
  quote: string,
  row?: number,
): LinePair {
  const texts = { actual, expected };
  const changes = changesIn(actual, expected);
  const first = changes[0]?.actual.start ?? 0;
  const { width } = budget.limits;
  const isLong = Math.max(actual.length, expected.length) > width;
  const start = isLong && first > width / 2 ? boundaryBefore(actual, first - LEAD) : 0;
  const changeIn = (side: Side): string => changes.map((each) => textIn(texts[side], each[side])).join('');
  const [actualChange, expectedChange] = [changeIn('actual'), changeIn('expected')];
  const notes = hintsFor(actualChange, expectedChange);
  if (start > 0)
    notes.unshift(
      `the first change${row ? ` in line ${figure(row)}` : ''} is at character ${figure(first + 1)}`,
    );
  if (changes.some((each) => each.actual.end > start + width))
    notes.push('the changes go on beyond this window');
  // If almost the whole line changed, marking the changes would only add noise.
  const kept = actual.length - actualChange.length;
  const isMarked = kept * 4 >= Math.min(actual.length, expected.length) && kept > 0;
  const rowOf = (side: Side): DiffRow => {
    const marks = isMarked ? changes.map((each) => each[side]) : [];
    return { side, text: windowOf(texts[side], marks, { start, quote, budget }) };
  };
  return { rows: [rowOf('actual'), rowOf('expected')], notes };
}

interface Window {
  start: number;
  quote: string;
  budget: Budget;
}

export function windowOf(text: string, changes: Range[], { start, quote, budget }: Window): Line {
  const { width } = budget.limits;
  const end = text.length - start <= width ? text.length : boundaryBefore(text, start + width - 4);
  const piece = (from: number, to: number): string => {
    const shown = visible(text.slice(from, to), quote);
    // Escape trailing spaces, which are invisible without a closing quote.
    return to === text.length && !quote
      ? shown.replace(/(?<! ) +$/, (spaces) => '\\x20'.repeat(spaces.length))
      : shown;
  };
  const spans = line(quote, start > 0 ? budget.leaveOut('…') : '');
  let at = start;
  for (const change of changes) {
    if (change.start >= end || change.start === change.end) continue;
    const to = Math.min(change.end, end);
    spans.push(...line(piece(at, change.start), span('changed', piece(change.start, to))));
    at = to;
  }
  return line(spans, piece(at, end), end < text.length ? budget.leaveOut('…') : '', quote);
}
