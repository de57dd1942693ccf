import { hasFailed } from '../report/order.js';
import type { Report } from '../report/report.js';

/** Counts the totals that Mocha's stats lack. */
export const totalsOf = ({ tests, warnings = [] }: Report): { warnings: number; notRun: number } => ({
  warnings: tests.reduce((sum, test) => sum + test.warnings.length, warnings.length),
  notRun: tests.filter(({ state }) => state === 'not-run').length,
});

export const DRY_RUN = 'dry run: no test was executed';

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
