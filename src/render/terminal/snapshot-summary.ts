import type { Line } from '../../report/explanation.js';
import type { SnapshotSummary } from '../../report/report.js';
import { dim, figure, line, locationText, shortList, span } from '../../report/spans.js';

/** The most obsolete snapshots to list, to keep the summary short. The saved report has them all. */
const MAX_LISTED = 10;

export function snapshotCounts({ matched, written, updated, obsolete, removed }: SnapshotSummary): string {
  return Object.entries({ matched, written, updated, obsolete: obsolete.length, removed })
    .filter(([, count]) => count > 0)
    .map(([name, count]) => `${figure(count)} ${name}`)
    .join(', ');
}

export function snapshotLines(summary: SnapshotSummary): Line[] {
  const { obsolete, notes } = summary;
  const counts = snapshotCounts(summary);
  const lines = counts ? [line(dim(`  snapshots: ${counts}`))] : [];
  lines.push(
    ...shortList(
      obsolete,
      MAX_LISTED,
      ({ title, location }) =>
        line('    ', span('warning', 'obsolete: '), title, dim(` (${locationText(location)})`)),
      (rest) => [dim(`    ${rest}`)],
    ),
  );
  if (obsolete.length > 0) lines.push(line(dim('    Run with PRUNE=1 to remove obsolete snapshots.')));
  return [...lines, ...notes.map((note) => line('    ', span('warning', note)))];
}
