import * as helpers from 'check-error';

export {
  checkError,
  createCriteria,
  describeExpectedError,
  type Criteria,
  type ErrorLike,
} from './criteria/criteria.js';

// Typed here, since check-error has no declarations for a consumer to find.
export const compatibleInstance: (thrown: unknown, errorLike: unknown) => boolean =
  helpers.compatibleInstance;
export const compatibleConstructor: (thrown: unknown, errorLike: unknown) => boolean =
  helpers.compatibleConstructor;
export const compatibleMessage: (thrown: unknown, matcher: string | RegExp) => boolean =
  helpers.compatibleMessage;
export const getConstructorName: (errorLike: unknown) => string = helpers.getConstructorName;
export const getMessage: (errorLike: unknown) => string = helpers.getMessage;
