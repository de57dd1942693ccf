import { collect, countText, showPaths } from '../../values/show/show.js';
import { SUBSET_RULE } from '../../values/subset-rule.js';
import { differencesOf } from '../../values/walk.js';
import type { CallExplainer } from '../explainer.js';
import { gistOf } from '../gist.js';
import { headlineOf, hint, labelled } from '../sentence.js';

export const explainSubset: CallExplainer = (call, context) => {
  const { subject, args, flags } = call;
  const [subset] = args;
  const headline = (count = '') => headlineOf(call, context, 'contain the given subset', count);
  if (flags['negate']) return [headline(), labelled('it has all of', subset, context)];
  const found = collect(differencesOf(subject, subset, SUBSET_RULE), context.printer.budget);
  if (found.differences.length > 0) {
    return [
      headline(`: ${countText(found)}`),
      { kind: 'diff', rows: showPaths(found, context.printer), gist: gistOf(found) },
    ];
  }
  const reason = hint('All plain values agree, so a function in the subset returned false.');
  return [headline(), labelled('actual', subject, context), labelled('subset', subset, context), reason];
};
