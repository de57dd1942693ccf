import { seedOf } from '../../adapters/mocha/run.js';
import { sortedBy } from '../../adapters/mocha/selection.js';
import { setupFilesOf } from '../../adapters/mocha/spec-choice.js';
import { hashOf, idFor } from '../../adapters/mocha/written-tests.js';
import { complain, host } from '../../platform/host.js';
import { absolutePath, reportPath } from '../../platform/paths.js';
import { seedText } from '../../render/totals.js';
import type { Feature } from '../feature.js';

/**
 * Where a spec, suite or test goes in a random order. That depends on no other test, so any part of a run keeps its
 * order. Tests of one title share a place and so stay as written: a `.snap` file numbers their snapshots in one sequence.
 */
const placeOf = (seed: number, file: string, titlePath: string[] = []): string =>
  hashOf([seed, idFor(reportPath(file), titlePath)]);

/** Runs specs, suites and tests in a random order. */
export const order: Feature = {
  withSpecs(choice) {
    const seed = seedOf(choice.options, choice.mochaOptions);
    // In one process, specs load as they are listed, since one may set something up for the others. Their tests move.
    if (seed !== undefined && choice.mochaOptions.parallel)
      choice.specs = sortedBy(choice.specs, (spec) => placeOf(seed, spec));
  },
  inEvery(run) {
    const { seed, moments } = run;
    if (seed === undefined) return;
    const setupFiles = setupFilesOf(run.mochaOptions);
    moments.testsAreCollected.on((choice) =>
      choice.sortBy((member) => {
        const file = absolutePath(member.file ?? '');
        // What `--file` defines stays first, and as it was written.
        return setupFiles.includes(file) ? '' : placeOf(seed, file) + placeOf(seed, file, member.titlePath());
      }),
    );
    if (run.isWorker) return;
    moments.reportIsComplete.on((report) => (report.seed = seed));
    if (run.isReported) return moments.runStarts.on(() => host.writeOutput(`\n  ${seedText([seed])}\n`));
    // Another reporter may be writing JSON or XML to the standard output.
    for (const moment of [moments.runStarts, moments.runEnds]) moment.on(() => complain(seedText([seed])));
  },
};
