import type { Line } from '../../report/explanation.js';
import { allAssertions, type Report } from '../../report/report.js';
import { counted, dim, indented, line, span } from '../../report/spans.js';
import { choiceTexts, DRY_RUN, durationText, totalsOf, troubleOf } from '../totals.js';
import { snapshotLines } from './snapshot-summary.js';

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
  if (report.dryRun) lines.push(line(span('warning', DRY_RUN)));
  const trouble = troubleOf(report);
  if (trouble) lines.push(line(span('fail', trouble)));
  return [[], ...indented('  ', lines), ...(report.snapshots ? snapshotLines(report.snapshots) : []), []];
}
