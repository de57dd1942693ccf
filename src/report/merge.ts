import { groupBy } from '../platform/group-by.js';
import { addHookTimes, addOthers, emptyReport } from './collector.js';
import type { Report, Shard, SnapshotSummary, Stats } from './report.js';
import { addWarning } from './warning-kinds.js';

type Total = Exclude<keyof Stats, 'otherAssertions'>;

/** Joins the reports of shards, in the order given. Durations add up: the sum is the time spent testing. */
export function mergeReports(reports: Report[]): Report {
  const merged = emptyReport();
  const totals = Object.keys(merged.stats) as Total[];
  if (reports.every(({ dryRun }) => dryRun)) merged.dryRun = true;
  for (const shard of reports) {
    const report = shard.dryRun && !merged.dryRun ? asNotRun(shard) : shard;
    const offset = merged.tests.length;
    for (const key of totals) merged.stats[key] += report.stats[key];
    addOthers(merged.stats, report.stats.otherAssertions);
    for (const warning of report.warnings ?? []) addWarning((merged.warnings ??= []), warning);
    for (const test of report.tests) merged.tests.push(test);
    for (const hook of report.hookFailures)
      merged.hookFailures.push({ ...hook, position: hook.position + offset });
    if (report.why && reports.length === 1) merged.why = report.why;
    merged.counted ||= report.counted;
    // What an earlier merge lacked may be here now.
    if (report.incomplete && (reports.length === 1 || report.incomplete !== flawOfShards(report)))
      merged.incomplete ??= report.incomplete;
    if (report.start && (!merged.start || report.start < merged.start)) merged.start = report.start;
    if (report.suites) merged.suites = [...(merged.suites ?? []), ...report.suites];
    if (report.hooks) addHookTimes(merged, report.hooks);
    if (report.shards) merged.shards = [...(merged.shards ?? []), ...report.shards];
    if (report.specs) merged.specs = [...new Set([...(merged.specs ?? []), ...report.specs])];
    if (report.slowest) merged.slowest = Math.max(merged.slowest ?? 0, report.slowest);
    if (report.captures) merged.captures = [...(merged.captures ?? []), ...report.captures];
    if (report.snapshots) merged.snapshots = addSummaries(merged.snapshots, report.snapshots);
  }
  const [seed, other] = new Set(reports.flatMap((report) => report.seed ?? []));
  if (seed !== undefined && other === undefined) merged.seed = seed;
  return merged;
}

/** The most missing shards to name. */
const MAX_NAMED = 5;

/** Says why the shards of a report are no whole run. Several runs may be merged, if each of them is whole. */
export function flawOfShards({ shards = [] }: Report): string | undefined {
  const flaws = [...groupBy(shards, ({ split }) => split).values()].flatMap((parts) => flawOf(parts) ?? []);
  if (flaws.length < 2) return flaws[0];
  return `the shards differ in their count, specs or timings: ${flaws.join('; ')}`;
}

function flawOf(parts: Shard[]): string | undefined {
  const [{ count }] = parts as [Shard];
  const indexes = parts.map(({ index }) => index);
  const twice = indexes.find((index, at) => indexes.indexOf(index) < at);
  if (twice !== undefined) return `shard ${twice}/${count} is there twice`;
  const lacking = count - parts.length;
  if (lacking <= 0) return undefined;
  // A damaged count may be huge, so only the first few numbers are tried.
  const missing = Array.from({ length: Math.min(count, parts.length + MAX_NAMED) }, (_, at) => at + 1)
    .filter((index) => !indexes.includes(index))
    .slice(0, MAX_NAMED)
    .map((index) => `${index}/${count}`);
  const more = lacking > missing.length ? ` and ${lacking - missing.length} more` : '';
  return lacking === 1 ? `shard ${missing[0]} is missing` : `shards ${missing.join(', ')}${more} are missing`;
}

/** Beside real results, the tests of a dry run must not count as passed. */
const asNotRun = (report: Report): Report => ({
  ...report,
  stats: { ...report.stats, passes: 0 },
  tests: report.tests.map((test) => (test.state === 'passed' ? { ...test, state: 'not-run' } : test)),
});

function addSummaries(sum: SnapshotSummary | undefined, next: SnapshotSummary): SnapshotSummary {
  if (!sum) return next;
  return {
    matched: sum.matched + next.matched,
    written: sum.written + next.written,
    updated: sum.updated + next.updated,
    removed: sum.removed + next.removed,
    obsolete: [...sum.obsolete, ...next.obsolete],
    notes: [...sum.notes, ...next.notes],
  };
}
