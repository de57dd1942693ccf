import { setupFilesOf, type SpecChoice } from '../../adapters/mocha/spec-choice.js';
import { hashOf } from '../../adapters/mocha/written-tests.js';
import { complain } from '../../platform/host.js';
import { reportPath } from '../../platform/paths.js';
import { folderInRepository } from '../../platform/repository.js';
import { reasonOf, setupError } from '../../platform/safe-reads.js';
import type { Report } from '../../report/report.js';
import { readHere } from '../../report/shards.js';
import { partition } from './partition.js';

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
