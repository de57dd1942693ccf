import type { Block, Failure } from '../../report/explanation.js';
import { locationText } from '../../report/spans.js';
import { blocksOf, layoutCode } from '../failure-layout.js';
import { escaped } from '../markup.js';
import { htmlDiff } from './diff.js';
import { htmlLine, htmlLines } from './lines.js';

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
