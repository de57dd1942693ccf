import { criteriaBlocks, criteriaText } from '../criteria-blocks.js';
import type { CallExplainer } from '../explainer.js';
import { expectation, labelled } from '../sentence.js';
import { thrownBlock } from '../thrown.js';
import { criteriaOf, isEmpty } from './throw.js';

export const explainRejected: CallExplainer = ({ args, flags, outcome }, context) => {
  if (!outcome) return undefined;
  const criteria = criteriaOf(args);
  const isNegated = flags['negate'] === true;
  const wanted = isEmpty(criteria) ? [] : [' with ', criteriaText(criteria, context)];
  const headline = expectation('the promise', isNegated, 'be rejected', ...wanted);
  if (outcome.kind === 'fulfilled')
    return [headline, labelled('it was fulfilled with', outcome.value, context)];
  const judgement = { label: 'rejected with', needsIdentity: true, isNegated };
  const blocks = criteriaBlocks(outcome.value, criteria, judgement, context);
  return blocks && [headline, ...blocks];
};

export const explainFulfilled: CallExplainer = ({ flags, outcome }, context) => {
  if (!outcome) return undefined;
  const label = outcome.kind === 'fulfilled' ? 'it was fulfilled with' : 'rejected with';
  const headline = expectation('the promise', flags['negate'], 'be fulfilled');
  return [headline, thrownBlock(label, outcome.value, context)];
};
