import { fieldOf, textOf } from '../platform/safe-reads.js';
import type { Block } from '../report/explanation.js';
import { counted } from '../report/spans.js';
import { CHAI_RULE, STRICT_RULE, type Difference, type Rule } from '../values/difference.js';
import { isComposite, isError, tagOf } from '../values/reading.js';
import { collect } from '../values/show/show.js';
import { SUBSET_RULE } from '../values/subset-rule.js';
import { noteRow } from '../values/text/text-diff.js';
import { differencesOf } from '../values/walk.js';
import { anyComparison, diffBlocks, likenessBlocks } from './comparison.js';
import type { Context } from './explainer.js';
import { messageOf } from './message.js';
import { hint } from './sentence.js';
import { thrownBlock } from './thrown.js';

/** An error's `actual` and `expected`. `isEquality` is true if we know that they were tested for equality. */
export interface Carried {
  actual: unknown;
  expected: unknown;
  isEquality: boolean;
  /** True if we know that the error's message shows both. */
  isInMessage?: boolean;
}

/** Compares the values that an error carries, as far as they can be trusted. */
export function carriedBlocks(
  error: object,
  { actual, expected, isEquality }: Carried,
  context: Context,
): Block[] {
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
