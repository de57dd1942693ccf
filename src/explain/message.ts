import type { Budget } from '../values/budget.js';
import { findEvidence, isReworded } from './evidence.js';
import { textOf } from '../platform/safe-reads.js';
import { STYLE_CODE } from '../platform/safe-text.js';
import { withQuotedFilePaths } from '../platform/stack-text.js';
import type { Block, Line } from '../report/explanation.js';
import { counted, dim, line, span, textBlock } from '../report/spans.js';
import type { Context } from './explainer.js';
import { keptRanges } from './long-message.js';
import { messageSpans } from './message-spans.js';

/** Returns the text that an error had before the highlight plugin styled it. Without it, or if reworded, the error. */
export const unstyled = (error: unknown): unknown =>
  (!isReworded(error) && findEvidence(error)?.unstyled) || error;

export const messageOf = (error: unknown): string => textOf(unstyled(error), 'message') ?? '';

/** Cuts a message to the budget and applies `style`, unless the message already has ANSI styles. */
export function messageLines(message: string, budget: Budget, style: (text: string) => Line = line): Line[] {
  const text = withQuotedFilePaths(message).trimEnd().replaceAll('\r\n', '\n');
  const styled = STYLE_CODE.test(text) ? (each: string) => [span('styled', each)] : style;
  return keptRanges(text, budget).flatMap(({ start, end }, index, ranges) => [
    ...gapLines(text.slice(ranges[index - 1]?.end ?? 0, start), budget),
    ...text
      .slice(start, end)
      .replaceAll('\t', '    ')
      .split('\n')
      .map((each) => styled(each)),
  ]);
}

function gapLines(gap: string, budget: Budget): Line[] {
  if (gap === '') return [];
  const isWholeLines = gap.length > 1 && gap.startsWith('\n') && gap.endsWith('\n');
  const size = isWholeLines ? counted(gap.split('\n').length - 2, 'line') : counted(gap.length, 'character');
  return [[dim(budget.leaveOut(`… ${size} …`))]];
}

/** An assertion's own message, with its values marked. */
export function messageBlock(error: unknown, { printer }: Context): Block {
  const message = messageOf(error) || 'an assertion failed, without a message';
  return textBlock(...messageLines(message, printer.budget, messageSpans));
}
