// The script that a page fetches when it first needs a library. To load these modules is to offer their lazy ones.
export { drawPage } from './features/in-page/own-page.js';
export { libraries } from './platform/libraries.js';
