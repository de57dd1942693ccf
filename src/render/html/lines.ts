import type { Line } from '../../report/explanation.js';
import { escaped } from '../markup.js';
import { plainSpan } from '../plain.js';

export const htmlLine = (spans: Line): string =>
  spans
    .map((each) => {
      const text = escaped(plainSpan(each));
      if (each.role === 'changed') return `<mark>${text}</mark>`;
      return each.role && each.role !== 'styled' ? `<span class="${each.role}">${text}</span>` : text;
    })
    .join('');

export const htmlLines = (lines: Line[], className = ''): string =>
  lines.length === 0
    ? ''
    : `<pre${className && ` class="${className}"`}>${lines.map(htmlLine).join('\n')}</pre>`;
