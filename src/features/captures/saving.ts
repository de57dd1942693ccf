export { CaptureStore } from './capture-store.js';
export { writeIndexPage } from './index-page.js';
