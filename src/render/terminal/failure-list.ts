import { clip } from '../../platform/graphemes.js';
import { groupBy } from '../../platform/group-by.js';
import { errorText, lineText, ownLine, repeatKey, type Cause } from '../../report/causes.js';
import type { Failure, Line } from '../../report/explanation.js';
import { isTest, type Failed } from '../../report/order.js';
import { counted, dim, figure, indented, line, shortList, span, titleText } from '../../report/spans.js';
import { commandsOf, layoutFailure, type Style } from '../failure-layout.js';
import { wrapped } from '../width.js';

const INDENT = '     ';

/** The most rows in the table of causes, and the most other tests to list under a cause. */
const MAX_LISTED = 10;

/** The most characters of an error in a table or a list. */
const MAX_TEXT = 160;

/** With more failures than this, the report is kept no longer than that of Mocha's `spec`. */
const MAX_UNBOUNDED = 20;

export type Numbered = Failed & { number: number };

const headingOf = ({ number, entry }: Numbered): string => `${number}) ${titleText(entry.titlePath)}`;

export function causeTable(causes: Cause[], { width }: Style): Line[] {
  const digits = causes.reduce((most, { failures }) => Math.max(most, figure(failures.length).length), 0);
  const rows = shortList(
    causes,
    MAX_LISTED,
    ({ failures, text, location }) => {
      const count = span('fail', figure(failures.length).padStart(digits + 4));
      const place = location ? line('  ', span('pending', lineText(location))) : [];
      return wrapped(line(count, '  ', clip(text, MAX_TEXT), place), width, digits + 6);
    },
    (rest) => [line(' '.repeat(digits + 6), dim(`${rest}, below`))],
  );
  return [...rows.flat(), []];
}

/** Groups only the failures that read exactly alike, in the order of the run. */
export const repeatsIn = (failures: Numbered[]): Numbered[][] => [
  ...groupBy(failures, ({ failure }) => repeatKey(failure)).values(),
];

/** Lays out the first failure of each group, and lists the others. `showAll` names the option that prints them. */
export function* failureSections(groups: Numbered[][], style: Style, showAll: string): Iterable<Line[]> {
  for (const group of groups) yield sectionOf(group, style, showAll, false);
}

/**
 * Like `failureSections`, but where many tests fail, the later causes are brief. They keep their explanation and
 * stack, and lose their code frame and commands, as far as it takes to be no longer than `spec`.
 */
export function* causeSections(
  causes: Cause<Numbered>[],
  style: Style,
  showAll: string,
  linesAbove: number,
): Iterable<Line[]> {
  const groups = causes.map(({ failures }) => failures);
  const all = groups.flat();
  if (all.length <= MAX_UNBOUNDED) {
    yield* failureSections(groups, style, showAll);
    return;
  }
  // The first cause, which mostly has the most failures, is never brief.
  const briefLengths = groups.map((group, index) => index && sectionOf(group, style, showAll, true).length);
  let room = sum(all.map(linesUnderSpec)) - sum(briefLengths) - linesAbove;
  for (const [index, group] of groups.entries()) {
    const full = sectionOf(group, style, showAll, false);
    room -= full.length - (briefLengths[index] ?? 0);
    if (room < 0 && index > 0) {
      yield [line('  ', dim(`The other causes are in brief: ${showAll} prints each failure in full.`)), []];
      for (const rest of groups.slice(index)) yield sectionOf(rest, style, showAll, true);
      return;
    }
    yield full;
  }
}

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);

/** About the fewest lines that `spec` takes for a failure: its titles, message, diff and stack, and a blank line. */
function linesUnderSpec({ entry, failure: { message, explanation, stack } }: Failed): number {
  const diffs = explanation.map((block) => (block.kind === 'diff' ? block.rows.length + 3 : 0));
  return entry.titlePath.length + message.split('\n').length + sum(diffs) + Math.max(stack.length, 1) + 1;
}

function sectionOf([first, ...others]: Numbered[], style: Style, showAll: string, isBrief: boolean): Line[] {
  if (!first) return [];
  const { failure } = first;
  const inner = { ...style, width: style.width - INDENT.length };
  const notes = [
    ...pagesOf(first),
    ...(isBrief ? [] : commandsOf(failure)).map((command) => command.join(': ')),
  ];
  const body = [
    [],
    ...layoutFailure(isBrief ? { ...failure, code: undefined } : failure, inner),
    ...notes.map((note) => [dim(note)]),
    ...attemptLines(first, inner),
    ...otherLines(failure, others, showAll),
  ];
  const shown = isBrief ? body.filter(({ length }) => length > 0) : body;
  return [line('  ', span('strong', headingOf(first))), ...indented(INDENT, shown), []];
}

/** Shows the first attempt of a retried test whose error differs from the last. The later ones often follow from it. */
function attemptLines({ entry, failure }: Failed, style: Style): Line[] {
  const retries = (isTest(entry) && failure === entry.failure && entry.retries) || [];
  const index = retries.findIndex(
    ({ name, message }) => name !== failure.name || message !== failure.message,
  );
  const earlier = retries[index];
  if (!earlier) return [];
  const lines = layoutFailure({ ...earlier, code: undefined }, { ...style, width: style.width - 2 });
  return [[], line(span('warning', `attempt ${index + 1} failed differently:`)), ...indented('  ', lines)];
}

function otherLines(shown: Failure, others: Numbered[], showAll: string): Line[] {
  if (others.length === 0) return [];
  const key = repeatKey(shown);
  const isRepeat = others.every(({ failure }) => repeatKey(failure) === key);
  const advice = isRepeat && others.length <= MAX_LISTED ? '' : dim(` (${showAll} prints each)`);
  // A test whose error has other words shows them, and is listed before those that add nothing.
  const seen = new Set([wordsOf(shown)]);
  const rows = others.map((failed) => {
    const words = wordsOf(failed.failure);
    const news = seen.has(words) ? '' : words;
    seen.add(words);
    return { failed, news };
  });
  const listed = shortList(
    rows.toSorted((a, b) => Number(a.news === '') - Number(b.news === '')),
    MAX_LISTED,
    ({ failed, news }) => {
      const place = span('pending', lineText(ownLine(failed)));
      const pages = pagesOf(failed).map((page) => line('  ', dim(page)));
      return [line(headingOf(failed), '  ', place, news && dim(`  ${news}`)), ...pages];
    },
    (rest) => [[dim(rest)]],
  );
  const heading = `The same ${isRepeat ? 'failure' : 'cause'} hit ${counted(others.length, 'more test')}`;
  return [[], line(heading, advice, ':'), ...indented('  ', listed.flat())];
}

/** What may set a failure apart from the others of its cause. A diff has nothing to add. */
function wordsOf(failure: Failure): string {
  const { timeout, thrown, kind, parts } = failure;
  // A port or a process has a new number each time.
  if (timeout) return clip(timeout.replace(/(?<=:|port |process )\d+/g, '…'), MAX_TEXT);
  const text = thrown || kind === 'error' ? clip(errorText(failure), MAX_TEXT) : '';
  return text && parts ? `${text}, one of ${parts} failures` : text;
}

const pagesOf = ({ entry }: Failed): string[] =>
  (entry.captures ?? [])
    .flatMap(({ html, screenshot, note }) => [html, screenshot, note])
    .flatMap((page) => (page ? `page: ${page}` : []));
