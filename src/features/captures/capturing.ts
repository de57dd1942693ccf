export { withoutHiddenFrames } from '../../stacks/frames.js';
export { takePages } from './take.js';
