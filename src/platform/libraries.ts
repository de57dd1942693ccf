import { onDemand } from './modules.js';

/** The libraries that a passing run does not load. A `#name` is an ES module that the build turns into CommonJS. */
export const libraries = {
  acorn: onDemand<typeof import('acorn')>('acorn'),
  acornTypeScript: onDemand<typeof import('@sveltejs/acorn-typescript')>('#libraries/acorn-typescript'),
  crypto: onDemand<typeof import('node:crypto')>('node:crypto'),
  diffSequences: onDemand<typeof import('@jest/diff-sequences')>('@jest/diff-sequences'),
  jsTokens: onDemand<typeof import('js-tokens')>('#libraries/js-tokens'),
  levenshtein: onDemand<typeof import('fastest-levenshtein')>('fastest-levenshtein'),
  prettyFormat: onDemand<typeof import('pretty-format')>('pretty-format'),
  stringWidth: onDemand<typeof import('string-width')>('#libraries/string-width'),
  traceMapping: onDemand<typeof import('@jridgewell/trace-mapping')>('@jridgewell/trace-mapping'),
};
