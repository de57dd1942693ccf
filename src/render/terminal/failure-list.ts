import { groupBy } from '../../platform/group-by.js';
import type { Line } from '../../report/explanation.js';
import type { NumberedFailure } from '../../report/order.js';
import { counted, dim, figure, indented, line, span, titleText } from '../../report/spans.js';
import type { Style } from '../diff-layout.js';
import { layoutFailure } from '../failure-layout.js';
import { commandsFor } from '../rerun.js';

const INDENT = '     ';

/** The most other tests to list under a shared failure. Ten are enough to show what they have in common. */
const MAX_LISTED = 10;

/** Groups the failures that have the same location, message and explanation. */
function byCause(failures: NumberedFailure[]): NumberedFailure[][] {
  const groups = groupBy(failures, ({ failure: { message, location, explanation } }) =>
    JSON.stringify([location, message, explanation]),
  );
  return [...groups.values()];
}

export function* failureSections(failures: NumberedFailure[], style: Style): Iterable<Line[]> {
  for (const [first, ...others] of byCause(failures)) {
    if (!first) continue;
    const body = [
      ...layoutFailure(first.failure, { ...style, width: style.width - INDENT.length }),
      ...captureLines(first),
      ...commandsFor(first).map((command) => line(dim(command))),
      ...otherLines(others),
    ];
    yield [
      line('  ', span('strong', `${first.number}) ${titleText(first.titlePath)}`)),
      [],
      ...indented(INDENT, body),
      [],
    ];
  }
}

function captureLines({ captures = [] }: NumberedFailure): Line[] {
  const parts = captures.flatMap(({ html, screenshot, note }) => [html, screenshot, note]);
  return parts.flatMap((part) => (part ? [line(dim(`page: ${part}`))] : []));
}

function otherLines(others: NumberedFailure[]): Line[] {
  if (others.length === 0) return [];
  const listed = others
    .slice(0, MAX_LISTED)
    .map(({ number, titlePath }) => line(`  ${number}) ${titleText(titlePath)}`));
  const rest = others.length - listed.length;
  return [
    [],
    line(`The same failure hit ${counted(others.length, 'more test')}:`),
    ...listed,
    ...(rest > 0 ? [line(dim(`  … and ${figure(rest)} more`))] : []),
  ];
}
