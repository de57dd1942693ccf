import type { Line } from '../../report/explanation.js';
import { warningsOf } from '../../report/order.js';
import type { TestResult } from '../../report/report.js';
import { dim, line, locationText, shortList, span, titleText } from '../../report/spans.js';
import { WARNING_KINDS, WARNINGS, type Warning } from '../../report/warning-kinds.js';

/** The most warnings of each kind to list. The saved report has them all. */
const MAX_LISTED = 10;

export function warningLines(tests: TestResult[]): Line[] {
  const all = warningsOf(tests);
  return WARNING_KINDS.flatMap((kind) => {
    const ofKind = all.filter((warning) => warning.kind === kind);
    if (ofKind.length === 0) return [];
    return [
      line('  ', span('warning', `⚠ ${kind}: `), WARNINGS[kind].meaning),
      ...shortList(ofKind, MAX_LISTED, entryLines, (rest) => [
        [dim(`    ${rest}; json=FILE saves them all`)],
      ]).flat(),
      line(dim(`    ${WARNINGS[kind].fix}`)),
      [],
    ];
  });
}

function entryLines({ test, location, detail }: Warning & { test: TestResult }): Line[] {
  const place = span('pending', locationText({ ...location, column: undefined }));
  const entry = line('    ', place, '  ', titleText(test.titlePath));
  return detail ? [entry, line('      ', detail)] : [entry];
}
