export { isCaughtOnPurpose, isSameLine } from './caught.js';
export { findOnly, standsIn, testsBehindAwait, titlesIn } from './definitions.js';
export { findCheck } from './find-check.js';
export { mayReachAssert } from './judge-call.js';
export { siteAt } from '../stacks/frames.js';
export { locate, locateTest } from '../stacks/locate.js';
export { endsWithoutCall, findUncalled } from './uncalled.js';
export { isWrittenAs } from './written-step.js';
