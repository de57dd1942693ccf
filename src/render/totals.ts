import { hasFailed } from '../report/order.js';
import type { HookTime, Report, Shard, SnapshotSummary, TestResult } from '../report/report.js';
import { counted, figure } from '../report/spans.js';

/** Counts the totals that Mocha's stats lack. */
export const totalsOf = ({ tests, warnings = [] }: Report): { warnings: number; notRun: number } => ({
  warnings: tests.reduce((sum, test) => sum + test.warnings.length, warnings.length),
  notRun: tests.filter(({ state }) => state === 'not-run').length,
});

export const DRY_RUN = 'dry run: no test was executed';

export const seedText = (seeds: number[]): string =>
  `random order, ${seeds.map((seed) => `seed=${seed}`).join(', ')}`;

export const shardText = ({ index, count, specs }: Shard): string =>
  `shard ${index}/${count}${specs > 0 ? `, ${counted(specs, 'spec')}` : ' is empty: there are more shards than specs'}`;

/** The seeds of a random order. Merged shards may each have their own. */
export const seedsOf = ({ seed, shards = [] }: Report): number[] =>
  seed === undefined ? [...new Set(shards.flatMap((shard) => shard.seed ?? []))] : [seed];

/** Says which part of the tests ran, and in what order, where that is not all of them as written. */
export function choiceTexts(report: Report): string[] {
  const [seeds, [shard, other] = []] = [seedsOf(report), report.shards];
  return [...(shard && !other ? [shardText(shard)] : []), ...(seeds.length > 0 ? [seedText(seeds)] : [])];
}

/** Says why a run failed, where Mocha's count of failures does not. */
export function troubleOf(report: Report): string | undefined {
  if (report.incomplete) return `incomplete: ${report.incomplete}`;
  return report.stats.failures === 0 && hasFailed(report) ? 'the run failed: see the error below' : undefined;
}

/** Formats a duration, rounded as Mocha rounds it. */
export function durationText(milliseconds: number): string {
  if (milliseconds < 1000) return `${Math.round(milliseconds)}ms`;
  if (milliseconds < 60_000) return `${Math.round(milliseconds / 1000)}s`;
  if (milliseconds < 3_600_000) return `${Math.round(milliseconds / 60_000)}m`;
  return `${Math.round(milliseconds / 3_600_000)}h`;
}

export function snapshotCounts({ matched, written, updated, obsolete, removed }: SnapshotSummary): string {
  return Object.entries({ matched, written, updated, obsolete: obsolete.length, removed })
    .filter(([, count]) => count > 0)
    .map(([name, count]) => `${figure(count)} ${name}`)
    .join(', ');
}

/** A test or a hook, with its time. Only a hook has `calls`. */
export type Timed = HookTime | (TestResult & { calls?: undefined });

/** A hook is named unasked once it takes this share of a run, and this many milliseconds. Less is not worth mending. */
const SLOW_HOOK = { share: 0.25, duration: 1000 };

/** The slowest tests and hooks, the slowest first. */
export const slowestOf = ({ tests, hooks = [] }: Report, count: number): Timed[] =>
  [...hooks, ...tests]
    .filter(({ duration }) => duration > 0)
    .toSorted((one, other) => other.duration - one.duration)
    .slice(0, count);

/** The hook that takes a large share of the run, if one does. */
export function slowHookOf({
  hooks = [],
  tests,
  stats,
}: Report): { hook: HookTime; share: number } | undefined {
  const [hook] = hooks
    .filter(({ duration }) => duration >= SLOW_HOOK.duration)
    .toSorted((one, other) => other.duration - one.duration);
  if (!hook) return undefined;
  // The times of workers add up to more than that of the run.
  const worked = [...hooks, ...tests].reduce((sum, { duration }) => sum + duration, 0);
  const share = hook.duration / Math.max(worked, stats.duration);
  return share >= SLOW_HOOK.share ? { hook, share } : undefined;
}
