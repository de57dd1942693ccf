export { withoutHiddenFrames } from '../../stacks/frames.js';
export { CaptureStore } from './capture-store.js';
export { writeIndexPage } from './index-page.js';
export { takePages } from './take.js';
