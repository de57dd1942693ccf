import type { Report, TestResult } from '../../report/report.js';
import { allAssertions } from '../../report/order.js';
import { counted, figure, titleText } from '../../report/spans.js';
import { durationText, slowestOf, snapshotCounts, totalsOf } from '../totals.js';
import { escaped } from '../markup.js';
import type { Anchors } from './anchors.js';

/** The number of slowest tests and hooks to list by default, so that the list is about as tall as the histogram beside it. */
const SLOWEST = 6;

/** The lowest assertion count of each bar in the histogram. */
const BUCKETS = [0, 1, 2, 3, 6, 11];

const share = (part: number, whole: number): string => `${((100 * part) / Math.max(1, whole)).toFixed(2)}%`;

export function htmlTotals(report: Report): string {
  const { passes, failures, pending } = report.stats;
  const assertions = allAssertions(report.stats);
  const { warnings, notRun } = totalsOf(report);
  const results = [
    ['passed', 'passing', passes],
    ['failed', 'failing', failures],
    ['pending', 'pending', pending],
    ['not-run', 'not run', notRun],
  ] as const;
  const counts = [
    ['', assertions === 1 ? 'assertion' : 'assertions', assertions],
    ['warned', warnings === 1 ? 'warning' : 'warnings', warnings],
  ] as const;
  const totals = [...results, ...(report.counted ? counts : [])]
    .filter(([state, , count]) => count > 0 || state === 'passed' || state === 'failed')
    .map(
      ([state, label, count]) =>
        `<div class="${count > 0 ? state : ''}"><b>${figure(count)}</b> ${label}</div>`,
    );
  const bar = results
    .filter(([, , count]) => count > 0)
    .map(([state, , count]) => `<i class="${state}" style="flex:${count}"></i>`);
  const snapshots = report.snapshots && snapshotCounts(report.snapshots);
  return `<section aria-label="Totals" class="card"><div class="totals">${totals.join('')}</div>
<div class="bar" role="img" aria-label="${results.map(([, label, count]) => `${count} ${label}`).join(', ')}">${bar.join('')}</div>
${snapshots ? `<p class="dim">Snapshots: ${snapshots}</p>` : ''}</section>`;
}

export const htmlCharts = (report: Report, anchors: Anchors): string =>
  `<div class="charts">${report.counted ? histogram(report.tests) : ''}${slowest(report, anchors)}</div>`;

function histogram(tests: TestResult[]): string {
  const ran = tests.filter(({ state }) => state === 'passed' || state === 'failed');
  const counts = BUCKETS.map(() => 0);
  for (const assertions of ran.map(allAssertions))
    (counts[BUCKETS.findLastIndex((least) => assertions >= least)] as number)++;
  const bars = counts.map((count, index) => {
    const [least = 0, next] = [BUCKETS[index], BUCKETS[index + 1]];
    const label = next === undefined ? `${least}+` : next === least + 1 ? least : `${least}–${next - 1}`;
    const height = share(count, Math.max(...counts));
    return `<li aria-label="${label} assertions: ${counted(count, 'test')}"><span>${figure(count)}</span><div><i class="${least === 0 ? 'warned' : ''}" style="height:${height}"></i></div><b>${label}</b></li>`;
  });
  return `<section class="card"><h2>Assertions per test</h2><ol class="histogram">${bars.join('')}</ol></section>`;
}

function slowest(report: Report, anchors: Anchors): string {
  const ranked = slowestOf(report, report.slowest || SLOWEST);
  const rows = ranked.map((timed) => {
    const width = share(timed.duration, ranked[0]?.duration ?? 0);
    const title = escaped(titleText(timed.titlePath));
    // A hook has no place in the tree of tests to link to.
    const name =
      timed.calls === undefined
        ? `<a href="#${anchors.get(timed)}">${title}</a>`
        : `<a>${title} (${counted(timed.calls, 'call')})</a>`;
    return `<li>${name}<div><i style="width:${width}"></i></div><span>${durationText(timed.duration)}</span></li>`;
  });
  const list = rows.length > 0 && `<ol class="slowest">${rows.join('')}</ol>`;
  return `<section class="card"><h2>Slowest tests and hooks</h2>${list || '<p class="dim">No test took a millisecond.</p>'}</section>`;
}
