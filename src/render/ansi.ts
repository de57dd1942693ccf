import { safeText, STYLE_CODE, withoutCommands } from '../platform/safe-text.js';
import type { Line, Role, Span } from '../report/explanation.js';

/** The ANSI codes of each role. They follow Mocha's colours where Mocha has an equivalent. */
const CODES: Record<Exclude<Role, 'styled' | 'changed'>, string> = {
  expected: '32',
  actual: '31',
  value: '1',
  negation: '1;33',
  dim: '90',
  package: '36',
  strong: '1',
  pass: '32',
  fail: '31',
  warning: '33',
  pending: '36',
  keyword: '35',
  string: '32',
  number: '33',
};

const RESET = '\x1B[0m';

function ansiLine(spans: Line): string {
  let side: Span['role'];
  let result = '';
  for (const { text, role } of spans) {
    if (role === 'actual' || role === 'expected') side = role;
    if (role === undefined) result += safeText(text);
    else if (role === 'styled') result += keepingStyles(text) + RESET;
    // A changed span is shown inverted, in the colour of its side of the diff.
    else if (role === 'changed')
      result += `\x1B[7;${side === 'expected' ? 32 : 31}m${safeText(text)}${RESET}`;
    else result += `\x1B[${CODES[role]}m${safeText(text)}${RESET}`;
  }
  return result;
}

const keepingStyles = (text: string): string =>
  text
    .split(STYLE_CODE)
    .map((part, index) => (index % 2 === 1 ? part : safeText(part)))
    .join('');

export const ansiLines = (lines: Line[]): string =>
  withoutCommands(lines.reduce((text, spans) => `${text}${ansiLine(spans)}\n`, ''));
