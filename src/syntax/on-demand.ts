import { onDemand } from '../platform/modules.js';

/** The code that reads source files. A run without a failure or a suspect test does not load it. */
export const syntax = onDemand<typeof import('./index.js')>('#syntax');
