import { boundaryBefore } from '../platform/graphemes.js';
import type { Block, CodeFrame, Criterion, DiffRow, Failure, Line, Role } from '../report/explanation.js';
import { dim, line, locationText, plainText, span, textBlock } from '../report/spans.js';
import { plainLine } from './plain.js';
import { withSyntax } from './syntax.js';
import { sliceLine, widthOf, wrapped } from './width.js';

export interface Style {
  /** Without colour, a row of carets shows where a line changed. */
  color: boolean;
  inlineDiffs: boolean;
  /** The columns that a line may take. */
  width: number;
}

/** Renders a whole failure as plain text, for JUnit and GitHub. */
export const failureText = (failure: Failure): string =>
  layoutFailure(failure, { color: false, inlineDiffs: false, width: Infinity }).map(plainLine).join('\n');

/** A failure's explanation, or its message if it has none. */
export const blocksOf = ({ explanation, message }: Failure): Block[] =>
  explanation.length > 0 ? explanation : [textBlock(...message.split('\n'))];

/** The commands to suggest under a failure, each with its label. */
export const commandsOf = ({ rerun, accept }: Failure): [string, string][] =>
  Object.entries({ rerun, accept }).filter((pair): pair is [string, string] => Boolean(pair[1]));

/** Lays out a failure as lines of spans, which are then rendered as ANSI or plain text. */
export function layoutFailure(failure: Failure, style: Style): Line[] {
  const { location, code, stack } = failure;
  const explanation = blocksOf(failure);
  const sections = explanation.map((block) => layoutBlock(block, style));
  const firstDiff = explanation.findIndex(hasChanges);
  if (firstDiff > 0)
    sections[firstDiff - 1]?.push(...(explanation[firstDiff - 1]?.kind === 'text' ? [LEGEND] : [[], LEGEND]));
  const place = location ? [line(span('pending', locationText(location)))] : [];
  sections.push([...place, ...(code ? layoutCode(code, location?.line, style) : []), ...stack]);
  return sections
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index > 0 ? [[], ...lines] : lines));
}

const hasChanges = (block: Block): boolean =>
  block.kind === 'diff' && block.rows.some(({ side }) => side === 'actual' || side === 'expected');

function layoutBlock(block: Block, style: Style): Line[] {
  switch (block.kind) {
    case 'text':
      return block.lines.flatMap((each) => wrapped(each, style.width));
    case 'criteria':
      return layoutCriteria(block.criteria, style.width);
    case 'diff':
      return layoutDiff(block.rows, style);
  }
}

function layoutCriteria(criteria: Criterion[], width: number): Line[] {
  const nameWidth = criteria.reduce((widest, { name }) => Math.max(widest, name.length), 'message'.length);
  return criteria.flatMap(({ name, met, text }) =>
    wrapped(
      line('  ', met ? span('pass', '✔') : span('fail', '✖'), ` ${name.padEnd(nameWidth)}  `, text),
      width,
      nameWidth + 6,
    ),
  );
}

export function layoutCode(
  { lines, caret }: CodeFrame,
  failingLine: number | undefined,
  { width, color }: Pick<Style, 'width' | 'color'>,
): Line[] {
  const digits = String(lines.at(-1)?.number ?? 0).length;
  const room = Math.max(20, width - digits - '  >  │ '.length);
  // On a narrow terminal, all lines slide left until the caret is in view.
  const shift = caret === undefined || caret < room - 8 ? 0 : caret - Math.floor(room * 0.6);
  return lines.flatMap(({ number, text }) => {
    const plain = plainText(text);
    const start = boundaryBefore(plain, shift);
    const end =
      plain.length - start > room - Math.sign(shift) ? boundaryBefore(plain, start + room - 2) : plain.length;
    const lead = start > 0 ? [dim('…')] : [];
    const shown = line(
      lead,
      sliceLine(color ? withSyntax(text) : text, start, end),
      end < plain.length ? dim('…') : '',
    );
    const gutter = dim(`${String(number).padStart(digits)} │${plain === '' ? '' : ' '}`);
    if (number !== failingLine) return [line('  ', gutter, shown)];
    if (caret === undefined) return [line(span('fail', '> '), gutter, shown)];
    const offset = widthOf(line(lead, sliceLine(text, start, caret)));
    return [
      line(span('fail', '> '), gutter, shown),
      line(dim(`  ${' '.repeat(digits)} │ `), ' '.repeat(offset), span('fail', '^')),
    ];
  });
}

const SIGNS = { actual: '-', expected: '+' } as const;

const LEGEND: Line = line(span('expected', '+ expected'), ' ', span('actual', '- actual'));

const inRole = (role: Role, text: Line): Line =>
  text.map((each) => (each.role ? each : span(role, each.text)));

function layoutDiff(rows: DiffRow[], style: Style): Line[] {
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
