import { passWithoutSpecs } from '../../adapters/mocha/mocha-internals.js';
import { hasRootHooksFromSpecs } from '../../adapters/mocha/selection.js';
import { setupFilesOf } from '../../adapters/mocha/spec-choice.js';
import { complain } from '../../platform/host.js';
import { onDemand } from '../../platform/modules.js';
import { absolutePath } from '../../platform/paths.js';
import { shardText } from '../../render/totals.js';
import type { Feature } from '../feature.js';

const choosing = onDemand<typeof import('./own-specs.js')>('#shard');

/** Runs one part of the specs. */
export const shard: Feature = {
  withSpecs: (choice) => choice.options.shard && choosing().chooseShard(choice, choice.options.shard),
  inEvery(run) {
    const { moments, mochaOptions } = run;
    if (!run.options.shard || run.isWorker) return;
    if (!mochaOptions.lucidShard) {
      moments.testsAreCollected.on((choice) => choice.runOnly([]));
      return run.atFinish('gather', () =>
        run.fault(
          'the option shard came too late to choose specs: set LUCID_SHARD, and load mocha-lucid/hooks',
        ),
      );
    }
    const { shard: part, others } = mochaOptions.lucidShard;
    // Tests of other shards are here if `--file` defines them, or if the specs had loaded before we did.
    const foreign = new Set(others);
    moments.testsAreCollected.on((choice) => {
      const tests = choice.tests();
      const own = tests.filter(({ file }) => !foreign.has(absolutePath(file ?? '')));
      if (own.length < tests.length) choice.runOnly(own);
      if (others.length > 0 && setupFilesOf(mochaOptions).length === 0 && hasRootHooksFromSpecs(run))
        complain('a spec has a hook outside any suite, which other shards lack: load that spec with --file');
    });
    moments.reportIsComplete.on((report) => (report.shards = [{ ...part, seed: run.seed }]));
    if (part.specs > 0) return;
    passWithoutSpecs(run.runner);
    if (!run.isReported) complain(shardText(part));
  },
};
