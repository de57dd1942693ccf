import { passWithoutSpecs } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { hasRootHooksFromSpecs, sortedBy } from '../../adapters/mocha/selection.js';
import { setupFilesOf, type SpecChoice } from '../../adapters/mocha/spec-choice.js';
import { hashOf } from '../../adapters/mocha/written-tests.js';
import { complain } from '../../platform/host.js';
import { absolutePath, reportPath } from '../../platform/paths.js';
import { folderInRepository } from '../../platform/repository.js';
import { reasonOf, setupError } from '../../platform/safe-reads.js';
import { shardText } from '../../render/totals.js';
import type { Report } from '../../report/report.js';
import { readHere } from '../../report/shards.js';

/** A spec's name on every machine. Systems differ in their slashes, and in how they spell accented letters. */
const nameOf = (file: string): string => reportPath(file).replaceAll('\\', '/').normalize();

/** Keeps the specs of one shard, given as `2/5`. */
export function chooseShard(choice: SpecChoice, shard: string): void {
  const [index, count] = shard.split('/').map(Number) as [number, number];
  const { specs, options } = choice;
  const names = specs.map(nameOf);
  const times = options.timings === undefined ? undefined : timesIn(readTimings(options.timings));
  if (times && !names.some((name) => times.has(name)))
    complain(`${options.timings} has no time for any of these specs, so the shards are not balanced`);
  const parts = partition(names, count, times);
  const own = new Set(parts[index - 1]);
  choice.specs = specs.filter((spec) => own.has(nameOf(spec)));
  choice.mochaOptions.lucidShard = {
    shard: {
      index,
      count,
      specs: own.size,
      split: hashOf([folderInRepository(), count, parts.map((part) => part.toSorted())]),
    },
    // Every shard loads the files of `--file`, and the first runs their tests.
    others: [
      ...(index > 1 ? setupFilesOf(choice.mochaOptions) : []),
      ...specs.filter((spec) => !own.has(nameOf(spec))),
    ],
  };
}

/** Keeps the tests of other shards from running, and names the shard in the report. */
export function runShard(run: Run): void {
  const { moments, mochaOptions } = run;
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
}

function readTimings(file: string): Report {
  try {
    return readHere([file]);
  } catch (error) {
    throw setupError(`timings: ${reasonOf(error)}`);
  }
}

/** The milliseconds of each spec. The times of suites include their hooks, but an older report has only tests. */
function timesIn({ suites, tests }: Report): Map<string, number> {
  const times = new Map<string, number>();
  for (const { file, duration } of suites ?? tests)
    times.set(nameOf(file), (times.get(nameOf(file)) ?? 0) + duration);
  return times;
}

/**
 * Deals specs out to `count` parts: the slowest first, each to the part with the least time so far. A spec without a
 * time counts as an average one. The order of `specs` makes no difference. Empty parts, which come last, are left out.
 */
export function partition(specs: string[], count: number, times = new Map<string, number>()): string[][] {
  const names = sortedBy([...new Set(specs)], (spec) => spec);
  const known = names.flatMap((spec) => times.get(spec) ?? []);
  const average = known.reduce((sum, time) => sum + time, 0) / (known.length || 1);
  // The extra millisecond spreads specs that take no time.
  const timeOf = (spec: string): number => (times.get(spec) ?? average) + 1;
  const parts = names.slice(0, count).map(() => ({ specs: [] as string[], time: 0 }));
  for (const spec of names.toSorted((one, other) => timeOf(other) - timeOf(one))) {
    const lightest = parts.reduce((best, part) => (part.time < best.time ? part : best));
    lightest.specs.push(spec);
    lightest.time += timeOf(spec);
  }
  return parts.map((part) => part.specs);
}
