import type { DiffRow } from '../../report/explanation.js';
import { counted, figure, line } from '../../report/spans.js';
import { align, type Stretch } from '../align.js';
import type { Budget } from '../budget.js';
import { contrastLines, windowOf } from './line-pair.js';

/** The number of unchanged lines to show on each side of a change. */
const CONTEXT = 2;

export const noteRow = (text: string): DiffRow => ({ side: 'note', text: line(text) });

/** Diffs two texts by lines, then by words. Single-line texts are wrapped in `quote`. */
export function contrastTexts(actual: string, expected: string, budget: Budget, quote = "'"): DiffRow[] {
  if (actual === expected) return [];
  if (/\n./s.test(actual) || /\n./s.test(expected)) return new LineDiff(actual, expected, budget).rows();
  const { rows, notes } = contrastLines(actual, expected, budget, quote);
  return [...rows, ...notes.map(noteRow)];
}

class LineDiff {
  readonly #actual: string[];
  readonly #expected: string[];
  readonly #budget: Budget;
  readonly #rows: DiffRow[] = [];
  readonly #notes = new Set<string>();
  #linesLeftOut = 0;

  constructor(actual: string, expected: string, budget: Budget) {
    this.#actual = actual.split('\n');
    this.#expected = expected.split('\n');
    this.#budget = budget;
    if (actual.endsWith('\n') !== expected.endsWith('\n')) {
      this.#notes.add(`only ${actual.endsWith('\n') ? 'actual' : 'expected'} ends with a line break`);
    }
  }

  rows(): DiffRow[] {
    const stretches = align(this.#actual, this.#expected);
    for (const [index, stretch] of stretches.entries()) {
      if (!stretch.isCommon) this.#addGap(stretch);
      else if (this.#room() > 0) this.#addContext(stretch, index === 0, index === stretches.length - 1);
    }
    const rest = this.#linesLeftOut;
    if (rest > 0)
      this.#rows.push(noteRow(this.#budget.leaveOut(`… and ${counted(rest, 'more changed line')}`)));
    return [...this.#rows, ...[...this.#notes].slice(0, this.#budget.limits.entries / 2).map(noteRow)];
  }

  /** Returns the rows left, or 0 once a line was left out, since later lines would seem to follow without a gap. */
  #room(): number {
    return this.#linesLeftOut > 0 ? 0 : this.#budget.limits.rows - this.#rows.length;
  }

  #addLine(side: DiffRow['side'], text = ''): void {
    this.#rows.push({ side, text: windowOf(text, [], { start: 0, quote: '', budget: this.#budget }) });
  }

  #addContext({ actual, actualEnd }: Stretch, isFirst: boolean, isLast: boolean): void {
    const [after, before] = [isFirst ? 0 : CONTEXT, isLast ? 0 : CONTEXT];
    const skips = actualEnd - actual > after + before + 1;
    const shown = this.#actual.slice(actual, skips ? actual + after : actualEnd);
    for (const text of shown) this.#addLine('both', text.trimEnd());
    if (!skips || isLast || this.#room() <= CONTEXT + 1) return;
    this.#rows.push(noteRow(`… line ${figure(actualEnd - before + 1)}`));
    for (const text of this.#actual.slice(actualEnd - before, actualEnd))
      this.#addLine('both', text.trimEnd());
  }

  /** Shows removed and added lines in pairs, as two versions of a line, and then the lines that are left over. */
  #addGap({ actual, actualEnd, expected, expectedEnd }: Stretch): void {
    const [removed, added] = [actualEnd - actual, expectedEnd - expected];
    // Without colour, a pair may take two more rows for its carets.
    const most = Math.max(0, Math.ceil(this.#room() / 3));
    const pairs = Math.min(removed, added, most);
    for (let index = 0; index < pairs; index++) {
      const [before = '', after = ''] = [this.#actual[actual + index], this.#expected[expected + index]];
      const pair = contrastLines(before, after, this.#budget, '', actual + index + 1);
      this.#rows.push(...pair.rows);
      for (const note of pair.notes) this.#notes.add(note);
    }
    const [side, lines, start, end] =
      removed > added
        ? (['actual', this.#actual, actual + pairs, actualEnd] as const)
        : (['expected', this.#expected, expected + pairs, expectedEnd] as const);
    const single = pairs < Math.min(removed, added) ? 0 : Math.min(end - start, Math.max(0, this.#room()));
    for (const text of lines.slice(start, start + single)) this.#addLine(side, text);
    this.#linesLeftOut += end - start - single;
  }
}
