import { collect, countText, showPaths } from '../../values/show/show.js';
import { SUBSET_RULE } from '../../values/subset-rule.js';
import { differencesOf } from '../../values/walk.js';
import type { Call } from '../evidence.js';
import type { Block } from '../../report/explanation.js';
import type { Context } from '../explainer.js';
import { expectation, hint, labelled, subjectOf } from '../sentence.js';

export function explainSubset({ subject, args: [subset], flags }: Call, context: Context): Block[] {
  const headline = (count = ''): Block =>
    expectation(subjectOf(subject, context), flags['negate'], 'contain the given subset', count);
  if (flags['negate']) return [headline(), labelled('it has all of', subset, context)];
  const found = collect(differencesOf(subject, subset, SUBSET_RULE), context.printer.budget);
  if (found.differences.length > 0) {
    return [headline(`: ${countText(found)}`), { kind: 'diff', rows: showPaths(found, context.printer) }];
  }
  const reason = hint('All plain values agree, so a function in the subset returned false.');
  return [headline(), labelled('actual', subject, context), labelled('subset', subset, context), reason];
}
