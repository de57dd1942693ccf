import { nounOf } from '../diff/show/nouns.js';
import { isObject } from '../platform/errors.js';
import type { Block, Line } from '../report/explanation.js';
import { indented, line, span, textBlock, type Part } from '../report/spans.js';
import type { Context } from './explainer.js';

/** Two values of this length leave a headline within 80 columns. */
const SHORT = 26;

/** A value inside a sentence. */
export const mention = (value: unknown, { printer }: Context, room = 2 * SHORT): Line => [
  span('value', printer.inline(value, room)),
];

export const isShort = (value: unknown, { printer }: Context): boolean =>
  printer.whole(value, SHORT) !== undefined;

/** A short value itself, and any other by its kind: "the array". */
export const subjectOf = (value: unknown, context: Context): Line =>
  !isObject(value) && isShort(value, context) ? mention(value, context) : line(`the ${nounOf(value)}`);

/** "expected … to not …" */
export const expectation = (subject: Part, isNegated: unknown, ...predicate: Part[]): Block =>
  textBlock(
    line('expected ', subject, ' to ', isNegated ? line(span('negation', 'not'), ' ') : '', ...predicate),
  );

/** A value in full, after a label. */
export function labelled(label: string, value: unknown, { printer }: Context): Block {
  return { kind: 'text', lines: printer.lines(value, `${label}: `).map((text) => line(text)) };
}

export const hint = (...lines: string[]): Block => ({
  kind: 'text',
  lines: lines.flatMap((text, index) =>
    index === 0 ? [line(span('warning', 'hint: '), text)] : indented('      ', [line(text)]),
  ),
});
