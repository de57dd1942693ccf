import { addOthers, emptyReport } from './collector.js';
import type { Report, SnapshotSummary, Stats } from './report.js';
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
    merged.counted ||= report.counted;
    if (report.incomplete) merged.incomplete ??= report.incomplete;
    if (report.start && (!merged.start || report.start < merged.start)) merged.start = report.start;
    if (report.suites) merged.suites = [...(merged.suites ?? []), ...report.suites];
    if (report.captures) merged.captures = [...(merged.captures ?? []), ...report.captures];
    if (report.snapshots) merged.snapshots = addSummaries(merged.snapshots, report.snapshots);
  }
  return merged;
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
