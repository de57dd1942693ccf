import { isMatcher, type Criteria, type ErrorClass } from '../../criteria/criteria.js';
import { fieldOf } from '../../platform/safe-reads.js';
import type { Block } from '../../report/explanation.js';
import { isError } from '../../values/reading.js';
import { criteriaBlocks, criteriaText } from '../criteria-blocks.js';
import type { Call } from '../evidence.js';
import { expectation, headlineOf, labelled, type CallExplainer, type Context } from '../explainer.js';
import { CALL_FOR_FUNCTION, PROMISE_FOR_FUNCTION } from '../slips.js';
import { thrownBlock } from '../thrown.js';

// The assertions that want an error, or want none.

/** Reads the arguments of `throw` as Chai does. Unlike `createCriteria`, it never rejects an argument. */
function criteriaOf([errorLike, matcher]: unknown[]): Criteria {
  if (isMatcher(errorLike)) return { message: errorLike };
  return {
    errorClass: typeof errorLike === 'function' ? (errorLike as ErrorClass) : undefined,
    instance: isError(errorLike) ? errorLike : undefined,
    message: isMatcher(matcher) ? matcher : undefined,
  };
}

const isEmpty = (criteria: Criteria): boolean => Object.values(criteria).every((each) => each === undefined);

const isThenable = (value: unknown): boolean => typeof fieldOf(value, 'then') === 'function';

export const explainThrow: CallExplainer = ({ subject, args, flags, outcome }, context) => {
  const criteria = criteriaOf(args);
  const isNegated = flags['negate'] === true;
  const wanted = isNegated && isEmpty(criteria) ? [] : [' ', criteriaText(criteria, context)];
  const headline = expectation('the function', isNegated, 'throw', ...wanted);
  if (typeof subject !== 'function') {
    const slip = isThenable(subject) ? PROMISE_FOR_FUNCTION : CALL_FOR_FUNCTION;
    return [headline, labelled('but this is no function', subject, context), slip];
  }
  if (!outcome) return undefined;
  const judgement = { label: 'thrown', needsIdentity: true, isNegated };
  if (outcome.kind === 'threw') {
    const blocks = criteriaBlocks(outcome.value, criteria, judgement, context);
    return blocks && [headline, ...blocks];
  }
  const returned = labelled('nothing was thrown; it returned', outcome.value, context);
  return isThenable(outcome.value) ? [headline, returned, PROMISE_FOR_FUNCTION] : [headline, returned];
};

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

/** Shows an error that should not be there, as in `expect(error).to.be.null`. Chai prints only its class. */
export function explainAbsent(call: Call, context: Context): Block[] | undefined {
  const { name, subject } = call;
  if (!isError(subject)) return undefined;
  const predicate = name.startsWith('exist') ? 'exist' : `be ${name === 'ok' ? 'truthy' : name}`;
  return [headlineOf(call, context, predicate), thrownBlock('actual', subject, context)];
}
