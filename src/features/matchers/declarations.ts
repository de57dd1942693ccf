import type { ErrorLike, MessageMatcher } from '../../criteria/criteria.js';

/** A Date, a Moment, an ISO 8601 text or milliseconds since 1970. */
type Instant = Date | { toDate(): Date } | string | number;
type Accuracy = string | null;
type Inclusivity = '()' | '[]' | '(]' | '[)' | null;

/** Adds the negated form of each function: `notSameError` for `sameError`. */
type WithNegations<Forms> = Forms & {
  [Name in keyof Forms & string as `not${Capitalize<Name>}`]: Forms[Name];
};

type MomentForm = (actual: Instant, expected: Instant, accuracy?: Accuracy, message?: string) => void;
type OutcomeForm = (actual: unknown, message?: string) => void;
type PairForm = (actual: unknown, expected: unknown, message?: string) => void;

interface AssertForms {
  sameError: (actual: unknown, ...args: Parameters<Chai.Assertion['error']>) => void;
  shallowDeepEqual: PairForm;
  sameMoment: MomentForm;
  beforeMoment: MomentForm;
  afterMoment: MomentForm;
  sameOrBeforeMoment: MomentForm;
  sameOrAfterMoment: MomentForm;
  betweenMoments: (actual: Instant, ...args: Parameters<Chai.Assertion['betweenMoments']>) => void;
  result: OutcomeForm;
  success: OutcomeForm;
  failure: OutcomeForm;
  successWrapping: PairForm;
  failureWrapping: PairForm;
  deepSuccessWrapping: PairForm;
  deepFailureWrapping: PairForm;
}

declare global {
  namespace Chai {
    interface Assertion {
      error(errorLike?: ErrorLike, matcher?: MessageMatcher | null, message?: string): Assertion;
      shallowDeepEqual(expected: unknown, message?: string): Assertion;
      before: Assertion;
      after: Assertion;
      sameOrBefore: Assertion;
      sameOrAfter: Assertion;
      moment(date: Instant, accuracy?: Accuracy, message?: string): Assertion;
      betweenMoments(
        start: Instant,
        end: Instant,
        accuracy?: Accuracy,
        inclusivity?: Inclusivity,
        message?: string,
      ): Assertion;
      result: Assertion;
      success: Assertion;
      failure: Assertion;
      associatedValue: Assertion;
      successWrapping(value: unknown, message?: string): Assertion;
      failureWrapping(value: unknown, message?: string): Assertion;
    }
    interface Deep {
      successWrapping(value: unknown, message?: string): Assertion;
      failureWrapping(value: unknown, message?: string): Assertion;
    }
    interface Assert extends WithNegations<AssertForms> {}
  }
}
