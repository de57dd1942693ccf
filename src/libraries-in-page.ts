// The script that a page fetches when it first needs a library. To load this module is to offer its lazy ones.
export { libraries } from './platform/libraries.js';
