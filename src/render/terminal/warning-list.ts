import type { Line } from '../../report/explanation.js';
import type { ListedWarning } from '../../report/order.js';
import { dim, line, locationText, shortList, span, titleText } from '../../report/spans.js';
import { WARNING_KINDS, WARNINGS } from '../../report/warning-kinds.js';

/** The most warnings of each kind to list. The saved report has them all. */
const MAX_LISTED = 10;

export function warningLines(all: ListedWarning[]): Line[] {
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

function entryLines({ test, location, detail }: ListedWarning): Line[] {
  const place = span('pending', locationText({ ...location, column: undefined }));
  if (!test) return [line('    ', place, detail ? `  ${detail}` : '')];
  const entry = line('    ', place, '  ', titleText(test.titlePath));
  return detail ? [entry, line('      ', detail)] : [entry];
}
