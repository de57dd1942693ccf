export { settle } from './settle.js';
export { Session } from './session.js';
