import { absolutePath, join, reportPath } from '../../platform/paths.js';
import type { CoverageConfig, RunEnd } from './runner-internals.js';

const MEASURES = ['statements', 'branches', 'functions', 'lines'];

/** What the runner's default reporter, which ours replaces, says of coverage. `shortfall` is why it fails the run. */
export function coverageOf(
  { passed, summary }: NonNullable<RunEnd['testCoverage']>,
  { threshold = {}, report, reportDir = '', reporters }: CoverageConfig,
): { lines: string[]; shortfall: string | undefined } {
  const share = (measure: string): string => `${summary[measure]?.pct}% of ${measure}`;
  const missed = MEASURES.filter((measure) => Number(summary[measure]?.pct) < (threshold[measure] ?? 0)).map(
    (measure) => `${share(measure)} is below the threshold of ${threshold[measure]}%`,
  );
  const lines = [MEASURES.map(share).join(', '), ...missed].map((text) => `coverage: ${text}`);
  if (report && reporters?.includes('lcov'))
    lines.push(`coverage report: ${reportPath(absolutePath(join(reportDir, 'lcov-report/index.html')))}`);
  return { lines, shortfall: passed ? undefined : 'coverage is below its threshold' };
}
