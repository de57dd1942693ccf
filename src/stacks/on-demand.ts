import { onDemand } from '../platform/modules.js';

/** The part of this folder that reads source files. A passing run does not load it. */
export const stacks = onDemand<typeof import('./index.js')>('#stacks');
