import type { Call } from '../evidence.js';
import type { Block } from '../../report/explanation.js';
import { criteriaBlocks, criteriaText } from '../criteria-blocks.js';
import type { Context } from '../explainer.js';
import { expectation, labelled } from '../sentence.js';
import { thrownBlock } from '../thrown.js';
import { criteriaOf, isEmpty } from './throw.js';

export function explainRejected({ args, flags, outcome }: Call, context: Context): Block[] | undefined {
  if (!outcome) return undefined;
  const criteria = criteriaOf(args);
  const isNegated = flags['negate'] === true;
  const wanted = isEmpty(criteria) ? [] : [' with ', criteriaText(criteria, context)];
  const headline = expectation('the promise', isNegated, 'be rejected', ...wanted);
  if (outcome.kind === 'fulfilled')
    return [headline, labelled('it was fulfilled with', outcome.value, context)];
  const judgement = { label: 'rejected with', needsIdentity: true, isNegated };
  return [headline, ...criteriaBlocks(outcome.value, criteria, judgement, context)];
}

export function explainFulfilled({ flags, outcome }: Call, context: Context): Block[] | undefined {
  if (!outcome) return undefined;
  const label = outcome.kind === 'fulfilled' ? 'it was fulfilled with' : 'rejected with';
  return [
    expectation('the promise', flags['negate'], 'be fulfilled'),
    thrownBlock(label, outcome.value, context),
  ];
}
