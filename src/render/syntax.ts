import { libraries } from '../platform/libraries.js';
import type { Line, Role } from '../report/explanation.js';

const KEYWORDS = new Set(
  `as async await break case catch class const continue default delete do else export extends false finally for from
  function if import in instanceof let new null of return static super switch this throw true try typeof undefined var
  void while yield`.split(/\s+/),
);

/** Highlights a line of code. Only outputs with colour call this, since the tokeniser is slow to load. */
export const withSyntax = (code: Line): Line =>
  code.flatMap((each) => (each.role ? each : coloured(each.text)));

function coloured(code: string): Line {
  const spans: Line = [];
  let previous = '';
  for (const { type, value } of libraries.jsTokens().default(code)) {
    const role = roleOf(type, value, previous);
    const last = spans.at(-1);
    if (last && last.role === role) last.text += value;
    else spans.push(role ? { text: value, role } : { text: value });
    previous = value;
  }
  return spans;
}

function roleOf(type: string, value: string, previous: string): Role | undefined {
  if (type === 'IdentifierName') return KEYWORDS.has(value) && previous !== '.' ? 'keyword' : undefined;
  if (type === 'NumericLiteral') return 'number';
  if (type.endsWith('Comment')) return 'dim';
  return /String|Template|RegularExpression/.test(type) ? 'string' : undefined;
}
