import { fieldOf, firstLine, isObject, textOf } from '../platform/safe-reads.js';
import { withoutStyles } from '../platform/safe-text.js';
import type { Block } from '../report/explanation.js';
import { textBlock } from '../report/spans.js';
import { isComposite, isError } from '../values/reading.js';
import { carriedBlocks, type Carried } from './carried-values.js';
import type { Context } from './explainer.js';
import { messageSpans } from './message-spans.js';
import { messageBlock, messageLines, messageOf } from './message.js';
import { saveState } from './saved-state.js';
import { hint, labelled } from './sentence.js';
import { slipInSource } from './slips.js';
import { detailLines, headLines, isAssertionError } from './thrown.js';

/** These fields are not listed under an error, because its message or its diff already shows them. */
const ASSERTION_FIELDS = ['actual', 'expected', 'operator', 'diff'];

/** The most values that node:assert may diff again to rebuild its message. Its diff is slow for more. */
const MAX_REWRITTEN = 2000;

const isFromNodeAssert = (error: unknown): boolean => fieldOf(error, 'code') === 'ERR_ASSERTION';

/** Explains an error that no assertion explainer handled, using only the error's own fields. */
export function explainOtherError(error: unknown, values: Carried, context: Context): Block[] {
  const isAssertion = isAssertionError(error);
  const looksLikeError = isAssertion || (textOf(error, 'stack') && textOf(error, 'message'));
  if (!isObject(error) || !(isError(error) || looksLikeError)) {
    return [
      labelled('thrown, and not an Error', error, context),
      hint('Throw an Error: it records where it was made.'),
    ];
  }
  if (isAssertion && isFromNodeAssert(error)) return explainNodeAssertion(error, values, context);
  const compared = carriedBlocks(error, values, context);
  if (isAssertion) return [messageBlock(error, context), ...compared, ...additionBlocks(error, context)];
  const details = detailLines(
    error,
    context,
    compared.length > 0 || values.isInMessage ? ASSERTION_FIELDS : [],
  );
  return [textBlock(...headLines(error, '', context), ...details), ...compared, ...slipInSource(error)];
}

/** What an assertion's error holds beyond its message and values: further fields, text in its stack, and causes. */
export function additionBlocks(error: object, context: Context): Block[] {
  const lines = detailLines(error, context, [
    ...ASSERTION_FIELDS,
    ...(isFromNodeAssert(error) ? ['code'] : []),
  ]);
  return lines.length > 0 ? [textBlock(...lines)] : [];
}

/** node:assert writes a diff into its message. Ours replaces it, unless the message or the values changed since. */
function explainNodeAssertion(error: object, values: Carried, context: Context): Block[] {
  const message = messageOf(error);
  const isGenerated = fieldOf(error, 'generatedMessage') === true;
  const custom = isGenerated ? undefined : wordsBeforeDiff(message);
  const canChange = isGenerated && (isComposite(values.actual) || isComposite(values.expected));
  const current = ((canChange || custom) && rebuiltMessage(error, values, custom)) || message;
  const compared = message.includes(current)
    ? carriedBlocks(error, { ...values, isEquality: true }, context)
    : [];
  const isUntouched = message === current && textOf(error, 'stack')?.includes(message);
  const words = isGenerated ? firstLine(message).slice(0, 200).replace(/:$/, '') : custom;
  const head =
    isUntouched && words && compared.some(({ kind }) => kind === 'diff')
      ? textBlock(...messageLines(words, context.printer.budget, messageSpans))
      : messageBlock(error, context);
  return [head, ...compared, ...additionBlocks(error, context)];
}

/** The test's own message, if Node has added a diff to it. */
function wordsBeforeDiff(message: string): string | undefined {
  const lines = message.split('\n');
  const legend = lines.findIndex((text) => withoutStyles(text).startsWith('+ actual - expected'));
  return legend > 0 ? lines.slice(0, legend).join('\n') : undefined;
}

/** Rebuilds node:assert's message from the current values, to learn whether they changed after the failure. */
function rebuiltMessage(error: object, { actual, expected }: Carried, message?: string): string | undefined {
  const [operator, diff] = [textOf(error, 'operator') ?? '', fieldOf(error, 'diff')];
  if (!/equal$/i.test(operator) || !saveState([actual, expected], MAX_REWRITTEN).isWhole) return undefined;
  // An error from a worker has lost its class.
  if (error.constructor.name !== 'AssertionError') return undefined;
  return textOf(
    Reflect.construct(error.constructor, [{ actual, expected, operator, diff, message }]),
    'message',
  );
}
