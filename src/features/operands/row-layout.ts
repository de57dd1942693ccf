import { spelled } from '../../options/advice.js';
import { clip } from '../../platform/graphemes.js';
import { withoutStyles } from '../../platform/safe-text.js';
import type { Block, Line } from '../../report/explanation.js';
import { counted, dim, line, span } from '../../report/spans.js';
import { LAYOUT_WIDTH } from '../../values/budget.js';
import { HIDDEN, isPlainToken } from '../../values/secrets.js';
import type { DiscreetPrinter } from '../../values/show/discreet-printer.js';
import type { Row, Section } from './rows.js';
import { readsSecret } from './secret-sources.js';

/** A longer label stands on a line of its own, so that the values keep their room. */
const MAX_LABEL = 28;
/** The columns for a label and its value. With the indentation of a failure, that makes 80. */
const WIDTH = 73;
const GAP = 3;
/** The most lines for all values of a failure, and for one value. Text, such as an error output, may take twice that. */
const MAX_LINES = 8;
const VALUE_LINES = 3;
/** The characters of a text to read for each line that is shown. The text may be megabytes long. */
const MAX_TEXT = 5000;

/** Lays out sections as blocks: a title, and under it each label with its value. */
export function sectionBlocks(sections: Section[], printer: DiscreetPrinter): Block[] {
  if (sections.every(({ rows }) => rows.length === 0)) return [];
  const scale = printer.budget.limits.width / LAYOUT_WIDTH;
  const maxLines = MAX_LINES * scale;
  const given = sections.flatMap(({ rows }) => rows);
  const values = new Map(given.map((row) => [row, isSecret(row) ? printer.hide(row.value) : row.value]));
  // This trial run teaches the printer the secrets of each row, which it then hides in the other rows too.
  if (given.length > 1) for (const value of values.values()) printer.inline(value, VALUE_LINES * WIDTH);
  // A row that is wholly hidden says nothing.
  const all = given.filter((row) => ![HIDDEN, `'${HIDDEN}'`].includes(printer.inline(values.get(row))));
  const shown = new Set(all.slice(0, maxLines));
  const linesPerRow = Math.max(1, Math.min(VALUE_LINES * scale, Math.floor(maxLines / shown.size)));

  const blocks = sections.flatMap(({ title, rows }) => {
    const kept = rows.filter((row) => shown.has(row));
    const column =
      Math.max(0, ...kept.map(({ label }) => (label.length > MAX_LABEL ? 0 : label.length))) + GAP;
    const lines = kept.flatMap((row) => {
      const value = values.get(row);
      const room = WIDTH - column;
      const texts =
        row.isText && typeof value === 'string'
          ? textLines(value, room * scale, 2 * linesPerRow, printer)
          : wrapAtCommas(
              printer.inline(
                value,
                linesPerRow > 1 ? linesPerRow * (room - 8) : room - (row.note?.length ?? 0),
              ),
              room,
            );
      return rowLines(row, texts, column);
    });
    return lines.length > 0
      ? [{ kind: 'text' as const, lines: title ? [[dim(title)], ...lines] : lines }]
      : [];
  });
  const rest = all.length - shown.size;
  if (rest > 0)
    blocks
      .at(-1)
      ?.lines.push([dim(`  … and ${counted(rest, 'more value')}: ${spelled('maxDiffSize', 0)} shows all`)]);
  return blocks;
}

/** Whether to hide a row's value. The length of a secret may be shown. */
const isSecret = ({ label, value, isSecret: isMarked, isName }: Row): boolean =>
  (isMarked === true || (!isName && readsSecret(label))) &&
  !isPlainToken(label, value) &&
  !(typeof value === 'number' && /\.(?:length|size)$/.test(label));

function rowLines({ label, note }: Row, texts: string[], column: number): Line[] {
  const isAlone = label.length > MAX_LABEL;
  const lines = texts.map((text, index) =>
    line(`  ${(index === 0 && !isAlone ? label : '').padEnd(column)}`, span('value', text)),
  );
  const remark = `(${note})`;
  const fits = column + (texts.at(-1)?.length ?? 0) + remark.length + 2 <= WIDTH;
  if (note && fits) lines.at(-1)?.push(dim(`  ${remark}`));
  else if (note) lines.push(line(' '.repeat(column + 2), dim(remark)));
  return isAlone ? [line(`  ${clip(label, WIDTH)}`), ...lines] : lines;
}

/** Breaks a printed value after its commas. A part that fits on a line stays whole. */
function wrapAtCommas(text: string, room: number): string[] {
  const lines = [''];
  for (const piece of piecesOf(text, room - 2)) {
    const last = lines.at(-1) ?? '';
    if (last !== '' && last.length + piece.trimEnd().length > room) lines.push(`  ${piece}`);
    else lines[lines.length - 1] = last + piece;
  }
  return lines.map((each) => each.trimEnd());
}

/** Splits a text at its outermost commas, and so on for each piece that is too long. */
function piecesOf(text: string, room: number): string[] {
  if (text.length <= room) return [text];
  let depth = 0;
  const commas: { end: number; depth: number }[] = [];
  for (const { 0: token, index } of text.matchAll(/'(?:[^'\\]|\\.)*'|[[\]{}]|, (?!$)/g)) {
    if (token === ', ') commas.push({ end: index + 2, depth });
    else if (token.length === 1) depth += '[{'.includes(token) ? 1 : -1;
  }
  const outermost = commas.reduce((least, comma) => Math.min(least, comma.depth), Infinity);
  const ends = commas.filter((comma) => comma.depth === outermost).map(({ end }) => end);
  if (ends.length === 0) return [text];
  return [0, ...ends].flatMap((start, index) => piecesOf(text.slice(start, ends[index]), room));
}

/** The first lines of a text. A long line, such as a body of JSON, continues on the next. */
function textLines(text: string, room: number, most: number, printer: DiscreetPrinter): string[] {
  const lines = printer
    .clean(withoutStyles(text.slice(0, MAX_TEXT * most)))
    .replaceAll('\t', '  ')
    .split(/\r?\n/)
    .filter((each) => each.trim() !== '');
  const [only] = lines;
  if (only && lines.length === 1) return [clip(only, (room * most) / 2)];
  const shown = lines.slice(0, most).map((each) => clip(each.trimEnd(), room));
  return lines.length > most ? [...shown, '…'] : shown;
}
