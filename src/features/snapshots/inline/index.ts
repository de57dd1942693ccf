export { InlineSession, rulesOf } from './inline-session.js';
export { rewriteSources } from './rewrite.js';
