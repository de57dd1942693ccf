import { emptyReport } from './collector.js';
import type { Report, SnapshotSummary, Stats } from './report.js';

/** Joins the reports of shards, in the order given. Durations add up: the sum is the time spent testing. */
export function mergeReports(reports: Report[]): Report {
  const merged = emptyReport();
  for (const report of reports) {
    const offset = merged.tests.length;
    for (const key of Object.keys(merged.stats) as (keyof Stats)[]) merged.stats[key] += report.stats[key];
    for (const test of report.tests) merged.tests.push(test);
    for (const hook of report.hookFailures)
      merged.hookFailures.push({ ...hook, position: hook.position + offset });
    merged.counted ||= report.counted;
    if (report.incomplete) merged.incomplete ??= report.incomplete;
    if (report.start && (!merged.start || report.start < merged.start)) merged.start = report.start;
    if (report.captures) merged.captures = [...(merged.captures ?? []), ...report.captures];
    if (report.snapshots) merged.snapshots = addSummaries(merged.snapshots, report.snapshots);
  }
  return merged;
}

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
