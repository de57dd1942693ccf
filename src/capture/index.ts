export { CaptureStore } from './store.js';
export { takePages } from './take.js';
