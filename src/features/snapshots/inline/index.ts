export { InlineSession } from './inline-session.js';
export { rewriteSources } from './rewrite.js';
