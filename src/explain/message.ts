import type { Budget } from '../values/budget.js';
import { findEvidence } from './evidence.js';
import { textOf } from '../platform/safe-reads.js';
import { clip } from '../platform/graphemes.js';
import { STYLE_CODE } from '../platform/safe-text.js';
import type { Block, Line } from '../report/explanation.js';
import { counted, line, span, textBlock } from '../report/spans.js';
import type { Context } from './explainer.js';
import { messageSpans } from './message-spans.js';
import { moreLines } from './sentence.js';

export const messageOf = (error: unknown): string =>
  textOf(findEvidence(error)?.unstyled ?? error, 'message') ?? '';

/** Cuts a message to the budget and applies `style`, unless the message already has ANSI styles. */
export function messageLines(message: string, budget: Budget, style: (text: string) => Line = line): Line[] {
  const { lines: most, width } = budget.limits;
  const all = message.trimEnd().split(/\r?\n/);
  const isStyled = STYLE_CODE.test(message);
  let room = 2 * most * width;
  const lines: Line[] = [];
  for (const text of all) {
    if (room <= 0 || lines.length === 2 * most) break;
    const shown =
      text.length > room + width
        ? budget.leaveOut(`${clip(text, room)} (${counted(text.length, 'character')})`)
        : text;
    room -= shown.length;
    const spaced = shown.replaceAll('\t', '    ');
    lines.push(isStyled ? [span('styled', spaced)] : style(spaced));
  }
  return [...lines, ...moreLines(all.length - lines.length, 'line', budget)];
}

/** An assertion's own message, with its values marked. */
export function messageBlock(error: unknown, { printer }: Context): Block {
  const message = messageOf(error) || 'an assertion failed, without a message';
  return textBlock(...messageLines(message, printer.budget, messageSpans));
}
