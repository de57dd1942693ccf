import type { DiffRow, Line } from '../../report/explanation.js';
import { htmlLine } from './lines.js';

const SIGNS = { actual: '−', expected: '+' };

function cell(side: keyof typeof SIGNS, text: Line | undefined): string {
  return text
    ? `<td class="side-${side}" data-sign="${SIGNS[side]}">${htmlLine(text)}</td>`
    : '<td class="blank"></td>';
}

/** Renders a diff as a table: actual on the left, expected on the right, and both versions of a line in one row. */
export function htmlDiff(rows: DiffRow[]): string {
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
