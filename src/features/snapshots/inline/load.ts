import { onDemand } from '../../../platform/modules.js';

/** The code for inline snapshots. A run that has none does not load it. */
export const inline = onDemand<typeof import('./index.js')>('#inline-snapshots');
