import { complain } from '../../platform/host.js';
import { onDemand } from '../../platform/modules.js';
import type { Feature } from '../feature.js';

const choosing = onDemand<typeof import('./choose.js')>('#shard');

/** Runs one part of the specs. */
export const shard: Feature = {
  withSpecs: (choice) => choice.options.shard && choosing().chooseShard(choice, choice.options.shard),
  inEvery(run) {
    if (run.isWorker) return;
    if (run.options.shard) choosing().runShard(run);
    else if (run.options.timings)
      complain('the option timings balances shards, so it does nothing without shard');
  },
};
