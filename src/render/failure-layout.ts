import { boundaryBefore } from '../platform/graphemes.js';
import type { Block, CodeFrame, Criterion, Failure, Line } from '../report/explanation.js';
import { dim, line, locationText, plainText, span, textBlock } from '../report/spans.js';
import { layoutDiff, LEGEND, type Style } from './diff-layout.js';
import { plainLine } from './plain.js';
import { withSyntax } from './syntax.js';
import { sliceLine, widthOf, wrapped } from './width.js';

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
