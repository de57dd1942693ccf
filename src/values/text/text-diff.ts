import { boundaryBefore } from '../../platform/graphemes.js';
import type { DiffRow, Line } from '../../report/explanation.js';
import { counted, figure, line, span } from '../../report/spans.js';
import { align, type Stretch } from '../align.js';
import type { Budget } from '../budget.js';
import { hintsFor, visible } from './visible.js';
import { changesIn, textIn, type Change, type Range } from './words.js';

/** The number of unchanged lines to show on each side of a change. */
const CONTEXT = 2;

export const noteRow = (text: string): DiffRow => ({ side: 'note', text: line(text) });

/** Diffs two texts by lines, then by words. Single-line texts are wrapped in `quote`. */
export function contrastTexts(actual: string, expected: string, budget: Budget, quote = "'"): DiffRow[] {
  if (actual === expected) return [];
  if (/\n./s.test(actual) || /\n./s.test(expected)) return diffLines(actual, expected, budget);
  const { rows, notes } = contrastLines(actual, expected, budget, quote);
  return [...rows, ...notes.map(noteRow)];
}

function diffLines(actualText: string, expectedText: string, budget: Budget): DiffRow[] {
  const lines = { actual: actualText.split('\n'), expected: expectedText.split('\n') };
  const rows: DiffRow[] = [];
  const notes = new Set<string>();
  let leftOut = 0;

  /** Returns the rows left, or 0 once a line was left out, since later lines would seem to follow without a gap. */
  const room = (): number => (leftOut > 0 ? 0 : Math.max(0, budget.limits.rows - rows.length));

  function addLines(side: DiffRow['side'], start: number, end: number): void {
    for (const text of lines[side === 'expected' ? side : 'actual'].slice(start, end)) {
      const shown = side === 'both' ? text.trimEnd() : text;
      rows.push({ side, text: windowOf(shown, [], { start: 0, quote: '', budget }) });
    }
  }

  function addContext({ actual, actualEnd }: Stretch, isFirst: boolean, isLast: boolean): void {
    const [after, before] = [isFirst ? 0 : CONTEXT, isLast ? 0 : CONTEXT];
    const skips = actualEnd - actual > after + before + 1;
    addLines('both', actual, skips ? actual + after : actualEnd);
    if (!skips || isLast || room() <= CONTEXT + 1) return;
    rows.push(noteRow(`… line ${figure(actualEnd - before + 1)}`));
    addLines('both', actualEnd - before, actualEnd);
  }

  /** Shows removed and added lines in pairs, as two versions of a line, and then the lines that are left over. */
  function addGap(gap: Stretch): void {
    const [removed, added] = [gap.actualEnd - gap.actual, gap.expectedEnd - gap.expected];
    // Without colour, a pair may take two more rows for its carets.
    const pairs = Math.min(removed, added, Math.ceil(room() / 3));
    for (let index = 0; index < pairs; index++) {
      const [before = '', after = ''] = [
        lines.actual[gap.actual + index],
        lines.expected[gap.expected + index],
      ];
      const pair = contrastLines(before, after, budget, '', gap.actual + index + 1);
      rows.push(...pair.rows);
      for (const note of pair.notes) notes.add(note);
    }
    const side = removed > added ? 'actual' : 'expected';
    const rest = Math.max(removed, added) - pairs;
    const single = pairs < Math.min(removed, added) ? 0 : Math.min(rest, room());
    addLines(side, gap[side] + pairs, gap[side] + pairs + single);
    leftOut += rest - single;
  }

  if (actualText.endsWith('\n') !== expectedText.endsWith('\n'))
    notes.add(`only ${actualText.endsWith('\n') ? 'actual' : 'expected'} ends with a line break`);
  const stretches = align(lines.actual, lines.expected);
  for (const [index, stretch] of stretches.entries()) {
    if (!stretch.isCommon) addGap(stretch);
    else if (room() > 0) addContext(stretch, index === 0, index === stretches.length - 1);
  }
  if (leftOut > 0) rows.push(noteRow(budget.leaveOut(`… and ${counted(leftOut, 'more changed line')}`)));
  return [...rows, ...[...notes].slice(0, budget.limits.entries / 2).map(noteRow)];
}

/** How much of a long line is shown before its first change. */
const LEAD = 24;

/** Marks the changes between two versions of a line, and cuts long lines to a window around the first change. */
function contrastLines(actual: string, expected: string, budget: Budget, quote: string, row?: number) {
  const texts = { actual, expected };
  const changes = changesIn(actual, expected);
  const first = changes[0]?.actual.start ?? 0;
  const { width } = budget.limits;
  const isLong = Math.max(actual.length, expected.length) > width;
  const start = isLong && first > width / 2 ? boundaryBefore(actual, first - LEAD) : 0;
  const changeIn = (side: keyof Change): string =>
    changes.map((each) => textIn(texts[side], each[side])).join('');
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
  const rowOf = (side: keyof Change): DiffRow => {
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
