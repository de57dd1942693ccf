import type { CallExplainer } from '../explainer.js';
import { absentBlocks, indexIn, presentBlock } from '../search.js';
import { expectation, labelled, mention } from '../sentence.js';

export const explainOneOf: CallExplainer = ({ subject, args: [list], flags }, context) => {
  if (!Array.isArray(list)) return undefined;
  const isDeep = flags['deep'] === true;
  const predicate = `${flags['contains'] ? 'contain' : 'be'} one of the given values`;
  const headline = expectation(mention(subject, context), flags['negate'], predicate);
  if (flags['contains']) return [headline, labelled('given', list, context)];
  if (flags['negate']) return [headline, presentBlock(indexIn(list, subject, isDeep), list)];
  const search = { items: list, wanted: subject, isDeep, whole: list, itemsAreExpected: true };
  return [headline, ...absentBlocks(search, context)];
};
