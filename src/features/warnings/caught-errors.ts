import { frameLinesOf } from '../../platform/site.js';

/** Whether `throws` of node:assert called the code that failed, and so caught the error on purpose. */
export const isCaughtByNodeAssert = (error: object): boolean =>
  frameLinesOf(error).some((line) => line.includes('(node:assert:'));

/** Only a test of the assertion itself looks at the stack of its error. */
export const isAboutStack = (error: object, subject: unknown, args?: unknown[]): boolean =>
  subject === error && args?.[0] === 'stack';
