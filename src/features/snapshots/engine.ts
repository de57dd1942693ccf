export { Session } from './session.js';
export { settle } from './settle.js';
