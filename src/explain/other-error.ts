import { fieldOf, firstLine, isObject, textOf } from '../platform/safe-reads.js';
import { withoutStyles } from '../platform/safe-text.js';
import type { Block } from '../report/explanation.js';
import { counted, textBlock } from '../report/spans.js';
import { CHAI_RULE, STRICT_RULE, type Difference, type Rule } from '../values/difference.js';
import { isComposite, isError, tagOf } from '../values/reading.js';
import { collect } from '../values/show/show.js';
import { SUBSET_RULE } from '../values/subset-rule.js';
import { noteRow } from '../values/text/text-diff.js';
import { differencesOf } from '../values/walk.js';
import { anyComparison, diffBlocks, likenessBlocks } from './comparison.js';
import { hint, labelled, type Context } from './explainer.js';
import { messageSpans } from './message-spans.js';
import { messageBlock, messageLines, messageOf } from './message.js';
import { saveState } from './saved-state.js';
import { slipInSource } from './slips.js';
import { detailLines, headLines, isAssertionError, thrownBlock } from './thrown.js';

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

/** An error's `actual` and `expected`. `isEquality` is true if we know that they were tested for equality. */
interface Carried {
  actual: unknown;
  expected: unknown;
  isEquality: boolean;
  /** True if we know that the error's message shows both. */
  isInMessage?: boolean;
}

/** Compares the values that an error carries, as far as they can be trusted. */
function carriedBlocks(error: object, { actual, expected, isEquality }: Carried, context: Context): Block[] {
  if (fieldOf(error, 'showDiff') === false || !('expected' in error)) return [];
  const operator = textOf(error, 'operator') ?? '';
  if (/throw|reject|ifError/i.test(operator))
    return isError(actual) ? [thrownBlock('thrown', actual, context)] : [];
  const isTruthiness = operator === '==' && expected === true;
  if (isTruthiness || /^not|^!|match/i.test(operator)) return [];
  if (!isEquality) return cautiousDiff(actual, expected, messageOf(error), context);
  const blocks = anyComparison(actual, expected, ruleOf(operator, error), context)?.blocks;
  if (blocks || !isComposite(actual) || actual === expected || /deep/i.test(operator)) return blocks ?? [];
  return likenessBlocks(
    actual,
    expected,
    hint('They are deeply equal, but two objects: compare them deeply.'),
    context,
  );
}

function ruleOf(operator: string, error: object): Rule {
  if (operator.startsWith('partial')) return SUBSET_RULE;
  return fieldOf(error, 'code') === 'ERR_ASSERTION' && /strict/i.test(operator) ? STRICT_RULE : CHAI_RULE;
}

/**
 * A plugin may put anything into `actual` and `expected`, such as a schema or a description. Like `spec`, this diffs
 * them only if they are of one type. It gives no count and no reason, since we do not know the plugin's rule.
 */
function cautiousDiff(actual: unknown, expected: unknown, message: string, context: Context): Block[] {
  const { printer } = context;
  if (expected === undefined || tagOf(actual) !== tagOf(expected)) return [];
  let unmarked = 0;
  function* differences(marksExtraFields: boolean, marksAll = false): Iterable<Difference> {
    for (const each of differencesOf(actual, expected, CHAI_RULE)) {
      if (each.kind === 'changed') {
        if (marksAll || !isSameNumber(each.actual, each.expected)) yield { ...each, note: '' };
      } else if (marksExtraFields || each.kind === 'missing' || each.path?.step.kind !== 'field') yield each;
      else unmarked++;
    }
  }
  // Unless its message says "equal", the assertion may allow extra fields. Mark them only if nothing else differs.
  let found = collect(differences(/equal/i.test(message)), printer.budget);
  if (found.differences.length === 0)
    [found, unmarked] = [collect(differences(true, true), printer.budget), 0];
  if (found.differences.length === 0) return [];
  const note =
    unmarked > 0 ? [noteRow(`not marked: ${counted(unmarked, 'field')} that only the actual value has`)] : [];
  return diffBlocks(actual, expected, found, context, note);
}

/** A plugin for big numbers takes 5n and 5 for equal, so they are marked only if nothing else differs. */
const isSameNumber = (one: unknown, other: unknown): boolean =>
  [typeof one, typeof other].toSorted().join() === 'bigint,number' && String(one) === String(other);
