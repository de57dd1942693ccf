import type { Line } from '../../report/explanation.js';
import type { TestResult } from '../../report/report.js';
import { dim, figure, line, locationText, span, titleText } from '../../report/spans.js';
import { WARNING_KINDS, WARNINGS, type Warning } from '../../report/warning-kinds.js';

/** The most warnings of each kind to list. The saved report has them all. */
const MAX_LISTED = 10;

export function warningLines(tests: Pick<TestResult, 'titlePath' | 'warnings'>[]): Line[] {
  const all = tests.flatMap(({ titlePath, warnings }) => warnings.map((warning) => ({ titlePath, warning })));
  return WARNING_KINDS.flatMap((kind) => {
    const ofKind = all.filter(({ warning }) => warning.kind === kind);
    if (ofKind.length === 0) return [];
    const rest = ofKind.length - MAX_LISTED;
    return [
      line('  ', span('warning', `⚠ ${kind}: `), WARNINGS[kind].meaning),
      ...ofKind.slice(0, MAX_LISTED).flatMap(({ titlePath, warning }) => entryLines(titlePath, warning)),
      ...(rest > 0 ? [line(dim(`    … and ${figure(rest)} more; json=FILE saves them all`))] : []),
      line(dim(`    ${WARNINGS[kind].fix}`)),
      [],
    ];
  });
}

function entryLines(titlePath: string[], { location, detail }: Warning): Line[] {
  const entry = line(
    '    ',
    span('pending', locationText({ ...location, column: undefined })),
    '  ',
    titleText(titlePath),
  );
  return detail ? [entry, line('      ', detail)] : [entry];
}
