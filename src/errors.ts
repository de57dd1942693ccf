import * as helpers from 'check-error';

export { checkError } from './criteria/check.js';
export { createCriteria, type Criteria, type ErrorLike } from './criteria/criteria.js';
export { describeExpectedError } from './criteria/describe.js';

// Typed here, since check-error has no declarations for a consumer to find.
export const compatibleInstance: (thrown: unknown, errorLike: unknown) => boolean =
  helpers.compatibleInstance;
export const compatibleConstructor: (thrown: unknown, errorLike: unknown) => boolean =
  helpers.compatibleConstructor;
export const compatibleMessage: (thrown: unknown, matcher: string | RegExp) => boolean =
  helpers.compatibleMessage;
export const getConstructorName: (errorLike: unknown) => string = helpers.getConstructorName;
export const getMessage: (errorLike: unknown) => string = helpers.getMessage;
