import type { Block, DiffRow, Failure, Line } from '../../report/explanation.js';
import { locationText } from '../../report/spans.js';
import { blocksOf, layoutCode } from '../failure-layout.js';
import { escaped } from '../markup.js';
import { plainSpan } from '../plain.js';

function htmlBlock(block: Block): string {
  switch (block.kind) {
    case 'text':
      return htmlLines(block.lines);
    case 'diff':
      return htmlDiff(block.rows);
    case 'criteria': {
      const rows = block.criteria.map(({ name, met, text }) => {
        const sign = met
          ? '<td class="pass" aria-label="met">✔</td>'
          : '<td class="fail" aria-label="not met">✖</td>';
        return `<tr>${sign}<th scope="row">${escaped(name)}</th><td>${htmlLine(text)}</td></tr>`;
      });
      return `<table class="criteria">${rows.join('')}</table>`;
    }
  }
}

export function htmlFailure(failure: Failure): string {
  const { location, code, stack } = failure;
  const place = location ? `<figcaption>${escaped(locationText(location))}</figcaption>` : '';
  const frame = code
    ? `<pre tabindex="0">${layoutCode(code, location?.line, { width: Infinity, color: true }).map(htmlLine).join('\n')}</pre>`
    : '';
  const figure = place && `<figure class="code">${place}${frame}</figure>`;
  return blocksOf(failure).map(htmlBlock).join('') + figure + htmlLines(stack, 'stack');
}

const SIGNS = { actual: '−', expected: '+' };

function cell(side: keyof typeof SIGNS, text: Line | undefined): string {
  return text
    ? `<td class="side-${side}" data-sign="${SIGNS[side]}">${htmlLine(text)}</td>`
    : '<td class="blank"></td>';
}

/** Renders a diff as a table: actual on the left, expected on the right, and both versions of a line in one row. */
function htmlDiff(rows: DiffRow[]): string {
  const body: string[] = [];
  let changed = { actual: [] as Line[], expected: [] as Line[] };
  function flush(): void {
    const { actual, expected } = changed;
    for (let index = 0; index < Math.max(actual.length, expected.length); index++) {
      body.push(`<tr>${cell('actual', actual[index])}${cell('expected', expected[index])}</tr>`);
    }
    changed = { actual: [], expected: [] };
  }
  for (const { side, text } of rows) {
    if (side !== 'expected' && (side !== 'actual' || changed.expected.length > 0)) flush();
    if (side === 'actual' || side === 'expected') changed[side].push(text);
    else if (side === 'both')
      body.push(`<tr><td>${htmlLine(text)}</td><td class="twin">${htmlLine(text)}</td></tr>`);
    else body.push(`<tr><td colspan="2" class="${side}">${htmlLine(text)}</td></tr>`);
  }
  flush();
  return `<table class="diff"><thead><tr><th>− Actual</th><th>+ Expected</th></tr></thead><tbody>${body.join('')}</tbody></table>`;
}

const htmlLine = (spans: Line): string =>
  spans
    .map((each) => {
      const text = escaped(plainSpan(each));
      if (each.role === 'changed') return `<mark>${text}</mark>`;
      return each.role && each.role !== 'styled' ? `<span class="${each.role}">${text}</span>` : text;
    })
    .join('');

const htmlLines = (lines: Line[], className = ''): string =>
  lines.length === 0
    ? ''
    : `<pre${className && ` class="${className}"`}>${lines.map(htmlLine).join('\n')}</pre>`;
