export { findOnly, testsBehindAwait, titlesIn } from './definitions.js';
export { handlingOf } from './error-handling.js';
export { findCheck } from './find-check.js';
export { mayReachAssert } from './judge-call.js';
export { siteAt } from '../stacks/frames.js';
export { locate, locateTest } from '../stacks/locate.js';
export { isSameLine, standsIn } from './statements.js';
export { endsWithoutCall, findUncalled } from './uncalled.js';
export { stepAt } from './written-step.js';
