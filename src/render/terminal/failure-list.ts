import { groupBy } from '../../platform/group-by.js';
import type { Line } from '../../report/explanation.js';
import { causeOf, type Failed } from '../../report/order.js';
import { counted, dim, indented, line, shortList, span, titleText } from '../../report/spans.js';
import type { Style } from '../diff-layout.js';
import { commandsOf, layoutFailure } from '../failure-layout.js';

const INDENT = '     ';

/** The most other tests to list under a shared failure. Ten are enough to show what they have in common. */
const MAX_LISTED = 10;

type Numbered = Failed & { number: number };

const headingOf = ({ number, entry }: Numbered): string => `${number}) ${titleText(entry.titlePath)}`;

/** Lays out each failure. Those with the same cause share one section. */
export function* failureSections(failures: Failed[], style: Style): Iterable<Line[]> {
  const groups = groupBy(
    failures.map((failed, index) => ({ ...failed, number: index + 1 })),
    ({ failure }) => causeOf(failure),
  );
  for (const [first, ...others] of groups.values() as Iterable<[Numbered, ...Numbered[]]>) {
    const pages = (first.entry.captures ?? []).flatMap(({ html, screenshot, note }) => [
      html,
      screenshot,
      note,
    ]);
    const notes = [
      ...pages.filter(Boolean).map((page) => `page: ${page}`),
      ...commandsOf(first.failure).map((command) => command.join(': ')),
    ];
    const body = [
      ...layoutFailure(first.failure, { ...style, width: style.width - INDENT.length }),
      ...notes.map((note) => [dim(note)]),
      ...otherLines(others),
    ];
    yield [line('  ', span('strong', headingOf(first))), [], ...indented(INDENT, body), []];
  }
}

function otherLines(others: Numbered[]): Line[] {
  if (others.length === 0) return [];
  const listed = shortList(
    others,
    MAX_LISTED,
    (each) => line(`  ${headingOf(each)}`),
    (rest) => [dim(`  ${rest}`)],
  );
  return [[], line(`The same failure hit ${counted(others.length, 'more test')}:`), ...listed];
}
