import { isMatcher, type Criteria, type ErrorClass } from '../../criteria/criteria.js';
import { isError } from '../../values/reading.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { criteriaBlocks, criteriaText } from '../criteria-blocks.js';
import type { CallExplainer } from '../explainer.js';
import { expectation, labelled } from '../sentence.js';
import { CALL_FOR_FUNCTION, PROMISE_FOR_FUNCTION } from '../slips.js';

/** Reads the arguments of `throw` as Chai does. Unlike `createCriteria`, it never rejects an argument. */
export function criteriaOf([errorLike, matcher]: unknown[]): Criteria {
  if (isMatcher(errorLike)) return { message: errorLike };
  return {
    errorClass: typeof errorLike === 'function' ? (errorLike as ErrorClass) : undefined,
    instance: isError(errorLike) ? errorLike : undefined,
    message: isMatcher(matcher) ? matcher : undefined,
  };
}

export const isEmpty = (criteria: Criteria): boolean =>
  Object.values(criteria).every((each) => each === undefined);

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
