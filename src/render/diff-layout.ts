import type { DiffRow, Line, Role } from '../report/explanation.js';
import { dim, line, plainText, span } from '../report/spans.js';
import { widthOf, wrapped } from './width.js';

export interface Style {
  /** Without colour, a row of carets shows where a line changed. */
  color: boolean;
  inlineDiffs: boolean;
  /** The columns that a line may take. */
  width: number;
}

const SIGNS = { actual: '-', expected: '+' } as const;

export const LEGEND: Line = line(span('expected', '+ expected'), ' ', span('actual', '- actual'));

const inRole = (role: Role, text: Line): Line =>
  text.map((each) => (each.role ? each : span(role, each.text)));

export function layoutDiff(rows: DiffRow[], style: Style): Line[] {
  const lines: Line[] = [];
  let indent = '';
  for (let index = 0; index < rows.length; index++) {
    const { side, text } = rows[index] as DiffRow;
    const next = rows[index + 1];
    if (side === 'heading') {
      lines.push(inRole('strong', text));
      indent = '  ';
    } else if (side === 'both') lines.push(line(indent, '  ', text));
    else if (side === 'note') lines.push(...wrapped(line(indent, '  ', inRole('dim', text)), style.width));
    else if (style.inlineDiffs && side === 'actual' && next?.side === 'expected') {
      lines.push(line(indent, '  ', merged(text, next.text, style)));
      index++;
    } else {
      lines.push(line(indent, span(side, `${SIGNS[side]} `), inRole(side, text)));
      if (!style.color && text.some(({ role }) => role === 'changed'))
        lines.push(line(indent, '  ', carets(text)));
    }
  }
  return lines;
}

function carets(text: Line): Line {
  const marks = text.map((each) => (each.role === 'changed' ? '^' : ' ').repeat(widthOf([each])));
  return [dim(marks.join('').trimEnd())];
}

/** Merges two versions of a line, for `--inline-diffs`. Without colour, changes are marked as in git's word diff. */
function merged(actual: Line, expected: Line, { color }: Style): Line {
  const [before, after] = [plainText(actual).split(/(\w+)/), plainText(expected).split(/(\w+)/)];
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  while (head < shortest && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shortest - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const change = (role: Role, words: string[], open: string, close: string): Line => {
    const text = words.slice(head, words.length - tail).join('');
    if (text === '') return [];
    // The empty span tells the ANSI renderer which side's colour the changed text takes.
    return color ? [span(role, ''), span('changed', text)] : [span(role, open + text + close)];
  };
  return line(
    before.slice(0, head).join(''),
    change('actual', before, '[-', '-]'),
    change('expected', after, '{+', '+}'),
    before.slice(before.length - tail).join(''),
  );
}
