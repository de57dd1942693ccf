import type { Line } from '../report/explanation.js';
import { line, span } from '../report/spans.js';

const QUOTED = String.raw`'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"`;
const PATTERN = String.raw`/(?:[^/\\\s]|\\.)(?:[^/\\\n]|\\.)*/[a-z]*`;
const DATE = String.raw`\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:\d\d)`;
const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d+)?(?:e[+-]?\d+)?n?|Infinity)`;
const WORD = String.raw`true|false|null|undefined|NaN|not|Symbol\([^)\n]*\)`;
const START = new RegExp(
  String.raw`(?<![\w'/.\]])(?:(?:${QUOTED}|${PATTERN}|${DATE}|${NUMBER}|${WORD})(?![\w/])|(?:[A-Z]\w*)?[[{])`,
  'g',
);
const BRACKET = new RegExp(String.raw`(?<!\w)(?:${QUOTED})|[[\]{}]`, 'g');

/** Marks the values and each "not" in one line of a Chai assertion message. */
export function messageSpans(text: string): Line {
  const spans: Line = [];
  let at = 0;
  START.lastIndex = 0;
  for (let found = START.exec(text); found; found = START.exec(text)) {
    const end = /[[{]$/.test(found[0]) ? endOfBrackets(text, found.index) : START.lastIndex;
    if (end === undefined) break;
    const token = text.slice(found.index, end);
    spans.push(...line(text.slice(at, found.index), span(token === 'not' ? 'negation' : 'value', token)));
    START.lastIndex = at = end;
  }
  return line(spans, text.slice(at));
}

function endOfBrackets(text: string, start: number): number | undefined {
  let depth = 0;
  BRACKET.lastIndex = start;
  for (let found = BRACKET.exec(text); found; found = BRACKET.exec(text)) {
    if (found[0] === '[' || found[0] === '{') depth++;
    else if (found[0].length === 1 && --depth === 0) return BRACKET.lastIndex;
  }
  return undefined;
}
