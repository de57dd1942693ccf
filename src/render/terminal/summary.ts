import type { Line } from '../../report/explanation.js';
import { allAssertions } from '../../report/order.js';
import type { Report, SnapshotSummary } from '../../report/report.js';
import {
  counted,
  dim,
  indented,
  line,
  locationText,
  shortList,
  span,
  timeText,
  titleText,
} from '../../report/spans.js';
import {
  choiceTexts,
  DRY_RUN,
  durationText,
  slowestOf,
  slowHookOf,
  snapshotCounts,
  totalsOf,
  troubleOf,
  type Timed,
} from '../totals.js';

export function summaryLines(report: Report, causes?: number): Line[] {
  const { passes, failures, pending, duration } = report.stats;
  const { warnings, notRun } = totalsOf(report);
  const lines = [line(span('pass', `${passes} passing`), dim(` (${durationText(duration)})`))];
  if (pending > 0) lines.push(line(span('pending', `${pending} pending`)));
  if (failures > 0)
    lines.push(line(span('fail', `${failures} failing`), causes ? `, of ${counted(causes, 'cause')}` : ''));
  if (notRun > 0) lines.push(line(span('warning', `${notRun} not run`)));
  if (report.counted) {
    const warned = warnings > 0 ? line(dim(', '), span('warning', counted(warnings, 'warning'))) : [];
    lines.push(line(dim(counted(allAssertions(report.stats), 'assertion')), warned));
  }
  for (const text of choiceTexts(report)) lines.push(line(dim(text)));
  const slow = !report.slowest && slowHookOf(report);
  if (slow)
    lines.push(
      line(
        span('warning', `${Math.round(slow.share * 100)}% of the time`),
        ` (${timeText(slow.hook.duration)}) is in `,
        timedLine(slow.hook),
      ),
    );
  if (report.dryRun) lines.push(line(span('warning', DRY_RUN)));
  const trouble = troubleOf(report);
  if (trouble) lines.push(line(span('fail', trouble)));
  return [
    [],
    ...indented('  ', lines),
    ...(report.snapshots ? snapshotLines(report.snapshots) : []),
    ...slowestLines(report),
    [],
  ];
}

function timedLine({ titlePath, file, calls = 1 }: Timed): Line {
  const details = [calls > 1 && counted(calls, 'call'), file].filter(Boolean).join(', ');
  return line(titleText(titlePath), details ? dim(` (${details})`) : []);
}

function slowestLines(report: Report): Line[] {
  const slowest = report.slowest ? slowestOf(report, report.slowest) : [];
  if (slowest.length === 0) return [];
  const width = slowest.reduce((most, { duration }) => Math.max(most, timeText(duration).length), 0);
  const rows = slowest.map((timed) =>
    line(`${timeText(timed.duration).padStart(width)}  `, timedLine(timed)),
  );
  return [[], line('  slowest:'), ...indented('    ', rows)];
}

/** The most obsolete snapshots to list, to keep the summary short. The saved report has them all. */
const MAX_LISTED = 10;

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
