import { types } from '../../platform/builtins.js';
import type { Call } from '../evidence.js';
import type { Block } from '../../report/explanation.js';
import { line } from '../../report/spans.js';
import type { Context } from '../explainer.js';
import { expectation, hint, mention, subjectOf } from '../sentence.js';
import { passageBlock, textBlocks } from '../substring.js';

/** The longest pattern whose prefixes are tried. Each prefix costs a search of the whole text. */
const MAX_TRIES = 60;

export function explainMatch(
  { subject, args: [pattern], flags }: Call,
  context: Context,
): Block[] | undefined {
  if (typeof subject !== 'string' || !types.isRegExp(pattern)) return undefined;
  const headline = expectation(
    subjectOf(subject, context),
    flags['negate'],
    'match ',
    mention(pattern, context),
  );
  const match = fresh(pattern.source, pattern)?.exec(subject);
  if (flags['negate'])
    return match ? [headline, passageBlock('it matches', subject, rangeOf(match), context)] : [headline];
  if (match) return [headline, hint('The pattern has the g or y flag, so it went on from its last match.')];
  const start = longestStart(subject, pattern);
  if (!start) return [headline, ...textBlocks(subject, context)];
  return [
    headline,
    passageBlock(
      line('only the start of the pattern, ', mention(start.pattern, context), ', matches'),
      subject,
      rangeOf(start.match),
      context,
    ),
  ];
}

const rangeOf = (match: RegExpExecArray): { start: number; end: number } => ({
  start: match.index,
  end: match.index + match[0].length,
});

function fresh(source: string, { flags }: RegExp): RegExp | undefined {
  try {
    return new RegExp(source, flags.replace(/[gy]/g, ''));
  } catch {
    return undefined;
  }
}

function longestStart(text: string, whole: RegExp): { pattern: RegExp; match: RegExpExecArray } | undefined {
  // Skip a repeated group, which can take exponential time, and `|`, whose meaning changes when the pattern is cut.
  if (/\)[*+{]|\|/.test(whole.source) || whole.source.length > MAX_TRIES) return undefined;
  for (let length = whole.source.length - 1; length >= 3; length--) {
    const pattern = fresh(whole.source.slice(0, length), whole);
    const match = pattern?.exec(text);
    if (pattern && match && match[0].length >= 3) return { pattern, match };
  }
  return undefined;
}
