import { spelled } from '../../options/advice.js';
import { groupBy } from '../../platform/group-by.js';
import type { Line } from '../../report/explanation.js';
import type { ListedWarning } from '../../report/order.js';
import { counted, dim, line, locationText, shortList, span, titleText } from '../../report/spans.js';
import { WARNING_KINDS, warningKey, WARNINGS } from '../../report/warning-kinds.js';

/** The most tests of each kind to list. The saved report has them all. */
const MAX_LISTED = 10;

export function warningLines(all: ListedWarning[]): Line[] {
  // A dangling chain is the reason that its test has no assertion, so it is listed alone.
  const dangles = new Set(all.filter(({ kind }) => kind === 'dangling').map(({ test }) => test));
  const listed = all.filter(({ kind, test }) => kind !== 'no-assertions' || !dangles.has(test));
  return WARNING_KINDS.flatMap((kind) => {
    const ofKind = listed.filter((warning) => warning.kind === kind);
    if (ofKind.length === 0) return [];
    const entries = oncePerTest(kind === 'dangling' ? oncePerLine(ofKind) : ofKind);
    return [
      line('  ', span('warning', `⚠ ${kind}: `), WARNINGS[kind].meaning),
      ...shortList(entries, MAX_LISTED, entryLines, (rest) => [
        [dim(`    ${rest}; ${spelled('json', 'FILE')} saves them all`)],
      ]).flat(),
      line(dim(`    ${WARNINGS[kind].fix}`)),
      [],
    ];
  });
}

/** One line of a helper dangles in every test that calls it. */
const oncePerLine = (warnings: ListedWarning[]): ListedWarning[] =>
  [...groupBy(warnings, warningKey).values()].flatMap(([first, ...rest]) =>
    first && rest.length > 0
      ? { ...first, detail: `and in ${counted(rest.length, 'other test')}` }
      : (first ?? []),
  );

type Entry = ListedWarning & { more: number };

/** A test with many warnings must not push the other tests out of the list. One that has a detail says most. */
const oncePerTest = (warnings: ListedWarning[]): Entry[] =>
  [...groupBy(warnings, (warning) => warning.test ?? warning).values()].flatMap((all) => {
    const shown = all.find(({ detail }) => detail) ?? all[0];
    return shown ? { ...shown, more: all.length - 1 } : [];
  });

function entryLines({ test, location, detail, more }: Entry): Line[] {
  const place = span('pending', locationText({ ...location, column: undefined }));
  if (!test) return [line('    ', place, detail ? `  ${detail}` : '')];
  const entry = line(
    '    ',
    place,
    '  ',
    titleText(test.titlePath),
    more > 0 ? dim(` (and ${more} more in it)`) : '',
  );
  return detail ? [entry, line('      ', detail)] : [entry];
}
