import type { Report } from '../report/report.js';

export interface Totals {
  warnings: number;
  notRun: number;
}

/** Counts the totals that Mocha's stats lack. */
export function totalsOf({ tests }: Report): Totals {
  const totals = { warnings: 0, notRun: 0 };
  for (const { warnings, state } of tests) {
    totals.warnings += warnings.length;
    if (state === 'not-run') totals.notRun++;
  }
  return totals;
}

/** Formats a duration, rounded as Mocha rounds it. */
export function durationText(milliseconds: number): string {
  if (milliseconds < 1000) return `${Math.round(milliseconds)}ms`;
  if (milliseconds < 60_000) return `${Math.round(milliseconds / 1000)}s`;
  if (milliseconds < 3_600_000) return `${Math.round(milliseconds / 60_000)}m`;
  return `${Math.round(milliseconds / 3_600_000)}h`;
}
