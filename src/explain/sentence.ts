import { nounOf } from '../values/show/nouns.js';
import { isObject } from '../platform/safe-reads.js';
import type { Block, Line } from '../report/explanation.js';
import { indented, line, span, textBlock, type Part } from '../report/spans.js';
import type { Context } from './explainer.js';

/** The longest value that counts as short. A headline with two such values still fits 80 columns. */
const SHORT = 26;

/** Prints a value for use inside a sentence. */
export const mention = (value: unknown, { printer }: Context, room = 2 * SHORT): Line => [
  span('value', printer.inline(value, room)),
];

export const isShort = (value: unknown, { printer }: Context): boolean =>
  printer.whole(value, SHORT) !== undefined;

/** Names the subject of a sentence. A short primitive is printed, and any other value gets a noun: "the array". */
export const subjectOf = (value: unknown, context: Context): Line =>
  !isObject(value) && isShort(value, context) ? mention(value, context) : line(`the ${nounOf(value)}`);

/** Builds the headline "expected <subject> to [not] <predicate>". */
export const expectation = (subject: Part, isNegated: unknown, ...predicate: Part[]): Block =>
  textBlock(
    line('expected ', subject, ' to ', isNegated ? line(span('negation', 'not'), ' ') : '', ...predicate),
  );

/** Prints a value after a label, on several lines if needed. */
export function labelled(label: string, value: unknown, { printer }: Context): Block {
  return { kind: 'text', lines: printer.lines(value, `${label}: `).map((text) => line(text)) };
}

export const hint = (...lines: string[]): Block => ({
  kind: 'text',
  lines: lines.flatMap((text, index) =>
    index === 0 ? [line(span('warning', 'hint: '), text)] : indented('      ', [line(text)]),
  ),
});
