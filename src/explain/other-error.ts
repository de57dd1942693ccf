import { CHAI_RULE, STRICT_RULE, type Rule } from '../values/difference.js';
import { SUBSET_RULE } from '../values/subset-rule.js';
import { isError } from '../values/reading.js';
import { fieldOf, firstLine, isObject, textOf } from '../platform/safe-reads.js';
import type { Block } from '../report/explanation.js';
import { textBlock } from '../report/spans.js';
import { anyComparison } from './comparison.js';
import type { Context } from './explainer.js';
import { messageSpans } from './message-spans.js';
import { messageBlock, messageOf } from './message.js';
import { hint, labelled } from './sentence.js';
import { slipInSource } from './slips.js';
import { detailLines, headLines, thrownBlock } from './thrown.js';

/** These fields are not listed under an error, because its message or its diff already shows them. */
const ASSERTION_FIELDS = ['actual', 'expected', 'operator', 'diff'];

export const isAssertionError = (error: unknown): boolean =>
  /Assert(?:ion)?Error$/.test(textOf(error, 'name') ?? '');

/** Explains an error that no assertion explainer handled, using only the error's own fields. */
export function explainOtherError(error: unknown, context: Context): Block[] {
  const isAssertion = isAssertionError(error);
  if (!isObject(error) || !(isError(error) || isAssertion)) {
    return [
      labelled('thrown, and not an Error', error, context),
      hint('Throw an Error: it records where it was made.'),
    ];
  }
  const compared = comparisonIn(error, context);
  if (!isAssertion) {
    const details = detailLines(error, context, compared.length > 0 ? ASSERTION_FIELDS : []);
    return [textBlock(...headLines(error, '', context), ...details), ...compared, ...slipInSource(error)];
  }
  const isFromNodeAssert = fieldOf(error, 'code') === 'ERR_ASSERTION';
  const details = detailLines(
    error,
    context,
    isFromNodeAssert ? [...ASSERTION_FIELDS, 'code'] : ASSERTION_FIELDS,
  );
  // node:assert writes a diff of its own into its message.
  const hasOwnDiff = compared[0]?.kind === 'diff' && fieldOf(error, 'generatedMessage') === true;
  const head = hasOwnDiff ? textBlock(messageSpans(firstLineOf(error))) : messageBlock(error, context);
  return [head, ...compared, ...(details.length > 0 ? [textBlock(...details)] : [])];
}

const firstLineOf = (error: object): string => firstLine(messageOf(error)).slice(0, 200).replace(/:$/, '');

function comparisonIn(error: object, context: Context): Block[] {
  if (!('actual' in error && 'expected' in error) || fieldOf(error, 'showDiff') === false) return [];
  const [actual, expected] = [fieldOf(error, 'actual'), fieldOf(error, 'expected')];
  const operator = textOf(error, 'operator') ?? '';
  if (/throw|reject|ifError/i.test(operator))
    return isError(actual) ? [thrownBlock('thrown', actual, context)] : [];
  const isTruthiness = operator === '==' && expected === true;
  if (isTruthiness || /^not|^!|match/i.test(operator)) return [];
  const blocks = anyComparison(actual, expected, ruleOf(operator, error), context)?.blocks;
  if (blocks || !isObject(actual) || actual === expected) return blocks ?? [];
  return [
    labelled('both are', actual, context),
    hint('They are deeply equal, but two objects: compare them deeply.'),
  ];
}

function ruleOf(operator: string, error: object): Rule {
  if (operator.startsWith('partial')) return SUBSET_RULE;
  return fieldOf(error, 'code') === 'ERR_ASSERTION' && /strict/i.test(operator) ? STRICT_RULE : CHAI_RULE;
}
