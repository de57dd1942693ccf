import { types } from '../../platform/builtins.js';
import { line } from '../../report/spans.js';
import { headlineOf, hint, mention, type CallExplainer } from '../explainer.js';
import { passageBlock, excerptBlocks } from '../substring.js';

/** The longest pattern whose prefixes are tried. Each prefix costs a search of the whole text. */
const MAX_PATTERN_LENGTH = 60;

export const explainMatch: CallExplainer = (call, context) => {
  const { subject, args, flags } = call;
  const [pattern] = args;
  if (typeof subject !== 'string' || !types.isRegExp(pattern)) return undefined;
  const headline = headlineOf(call, context, 'match ', mention(pattern, context));
  const match = statelessPattern(pattern.source, pattern)?.exec(subject);
  if (flags['negate']) return match ? [headline, passageBlock('it matches', match, context)] : [headline];
  if (match && pattern.sticky && match.index > 0)
    return [headline, passageBlock('without the y flag, it would match', match, context)];
  if (match && (pattern.global || pattern.sticky))
    return [headline, hint('The pattern has the g or y flag, so it went on from its last match.')];
  if (match) return undefined;
  const start = longestStart(subject, pattern);
  if (!start) return [headline, ...excerptBlocks(subject, context)];
  const label = line('only the start of the pattern, ', mention(start.pattern, context), ', matches');
  return [headline, passageBlock(label, start.match, context)];
};

/** Compiles `source` without the flags g and y, which use `lastIndex`. A cut source may be invalid: undefined. */
function statelessPattern(source: string, { flags }: RegExp): RegExp | undefined {
  try {
    return new RegExp(source, flags.replace(/[gy]/g, ''));
  } catch {
    return undefined;
  }
}

/** Finds the longest prefix of a pattern that matches the text, to show where the whole pattern goes wrong. */
function longestStart(text: string, whole: RegExp): { pattern: RegExp; match: RegExpExecArray } | undefined {
  // Skip a repeated group, which can take exponential time, and `|`, whose meaning changes when the pattern is cut.
  if (/\)[*+{]|\|/.test(whole.source) || whole.source.length > MAX_PATTERN_LENGTH) return undefined;
  for (let length = whole.source.length - 1; length >= 3; length--) {
    const pattern = statelessPattern(whole.source.slice(0, length), whole);
    const match = pattern?.exec(text);
    if (pattern && match && match[0].length >= 3) return { pattern, match };
  }
  return undefined;
}
