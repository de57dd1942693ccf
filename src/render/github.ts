import { clip } from '../platform/graphemes.js';
import { fromRoot } from '../platform/repository.js';
import { safeText, withoutCommands } from '../platform/safe-text.js';
import type { Location } from '../report/explanation.js';
import {
  causesOf,
  groupByCause,
  repeatKey,
  leadsWithCauses,
  lineText,
  ownLine,
  type Cause,
} from '../report/causes.js';
import { allAssertions, failuresOf, hasFailed, warningsOf, type Failed } from '../report/order.js';
import type { Report } from '../report/report.js';
import { capitalised, counted, figure, locationText, shortList, titleText } from '../report/spans.js';
import { WARNINGS } from '../report/warning-kinds.js';
import { failureText } from './failure-layout.js';
import { escaped, escapedLines } from './markup.js';
import { choiceTexts, DRY_RUN, durationText, totalsOf, troubleOf } from './totals.js';

/** The most characters of a failure's text. GitHub's runner cuts an annotation at 4,096. */
const MAX_TEXT = 4000;
/** The longest title, and the most entries in a list. They keep the job summary under GitHub's limit of 1 MiB. */
const MAX_TITLE = 250;
const MAX_LISTED = 30;
const MAX_OTHERS = 5;

const titleOf = (titles: string[]): string => clip(titleText(titles), MAX_TITLE);

const percentEncoded = (sign: string): string =>
  `%${sign.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

function command(level: string, { file, line, column }: Location, titles: string[], text: string): string {
  const properties = Object.entries({ file, line, col: column, title: titleOf(titles) })
    .filter(([, value]) => value)
    .map(
      ([name, value]) =>
        `${name}=${withoutCommands(safeText(String(value))).replace(/[%:,]/g, percentEncoded)}`,
    );
  return `::${level} ${properties.join(',')}::${withoutCommands(clip(text, MAX_TEXT)).replace(/[%\r\n]/g, percentEncoded)}\n`;
}

/** Returns a function that says how often it was given a key before. */
function tally(): (key: string) => number {
  const counts = new Map<string, number>();
  return (key) => {
    const count = counts.get(key) ?? 0;
    counts.set(key, count + 1);
    return count;
  };
}

/**
 * GitHub shows ten errors and ten warnings of a step. So those with a new place and cause go first, then those
 * that share one of the two with an earlier item, and exact repeats last.
 */
function differentFirst<Item>(
  items: Item[],
  keysOf: (item: Item) => [cause: string, place: string, message: string],
): Item[] {
  const [causes, places, messages] = [tally(), tally(), tally()];
  const ranked = items.map((item) => {
    const [cause, place, message] = keysOf(item);
    const repeats = causes(cause);
    return { item, rank: repeats > 0 ? repeats * items.length : Math.max(places(place), messages(message)) };
  });
  return ranked.toSorted((a, b) => a.rank - b.rank).map(({ item }) => item);
}

function failuresByNovelty(report: Report): Failed[] {
  const all = failuresOf(report);
  const causes = new Map(
    groupByCause(all).flatMap(({ text, failures }) => failures.map((each) => [each, text])),
  );
  return differentFirst(all, (failed) => [
    repeatKey(failed.failure),
    locationText(failed.failure.location ?? failed.entry),
    causes.get(failed) ?? '',
  ]);
}

/** Renders a GitHub workflow command for each failure and each warning. */
export function* renderAnnotations(report: Report): Iterable<string> {
  const pathOf = fromRoot(report.folder);
  const placed = (location: Location): Location => ({ ...location, file: pathOf(location.file) });
  if (report.dryRun) yield command('notice', { file: '' }, ['Mocha'], DRY_RUN);
  if (report.incomplete)
    yield command('error', { file: '' }, ['The run is incomplete'], safeText(report.incomplete));
  for (const { entry, failure } of failuresByNovelty(report)) {
    const text = failureText({ ...failure, code: undefined });
    yield command('error', placed(failure.location ?? { file: entry.file }), entry.titlePath, text);
  }
  const warnings = differentFirst(warningsOf(report), ({ kind, location }) => [
    kind + locationText(location),
    locationText(location),
    kind,
  ]);
  for (const { test, kind, location, detail } of warnings) {
    const { meaning, fix } = WARNINGS[kind];
    const text = [`${kind}: ${meaning}`, ...(detail ? [safeText(detail)] : []), fix].join('\n');
    yield command('warning', placed(location), test?.titlePath ?? ['Mocha'], text);
  }
}

/** Renders the job summary. The user's text appears only inside single-line HTML, where Markdown is not parsed. */
export function renderJobSummary(report: Report): string {
  const { passes, failures, pending, duration } = report.stats;
  const { warnings, notRun } = totalsOf(report);
  const figures = {
    Passing: passes,
    Failing: failures,
    Pending: pending,
    'Not run': notRun,
    Assertions: allAssertions(report.stats),
    Warnings: warnings,
  };
  const notes = [troubleOf(report), report.dryRun && DRY_RUN, ...choiceTexts(report)];
  const causes = causesOf(report);
  const cleanSign = report.dryRun ? '⚪' : '✅';
  return `${[
    `## ${hasFailed(report) ? '❌' : cleanSign} Mocha: ${passes} passing, ${failures} failing (${durationText(duration)})`,
    ...notes.flatMap((note) => (note ? `<p><strong>${escaped(capitalised(note))}</strong></p>` : [])),
    [Object.keys(figures), Object.keys(figures).map(() => '--:'), Object.values(figures).map(figure)]
      .map((cells) => `| ${cells.join(' | ')} |`)
      .join('\n'),
    ...(leadsWithCauses(causes)
      ? section(`Failures, of ${counted(causes.length, 'cause')}`, causes, causeItem)
      : section('Failures', failuresByNovelty(report), failureItem)),
    ...section(
      'Warnings',
      warningsOf(report),
      ({ test, kind, location, detail = '' }) =>
        `<div>${kind}: ${escaped(titleOf(test?.titlePath ?? [detail]))} <code>${escaped(locationText(location))}</code></div>`,
    ),
  ].join('\n\n')}\n\n`;
}

const folded = (summary: string, text: string): string =>
  `<details><summary>${summary}</summary><pre>${escapedLines(text).replaceAll('\n', '&#10;')}</pre></details>`;

const failureItem = ({ entry, failure }: Failed): string =>
  folded(escaped(titleOf(entry.titlePath)), clip(failureText(failure), MAX_TEXT));

function causeItem({ text, location, failures }: Cause): string {
  const place = location ? ` <code>${escaped(clip(lineText(location), MAX_TITLE))}</code>` : '';
  const nameOf = (failed: Failed): string =>
    `${titleOf(failed.entry.titlePath)}  ${lineText(ownLine(failed))}`;
  const [first, ...others] = failures;
  const also = others.length > 0 ? ['', 'also:', ...shortList(others, MAX_OTHERS, nameOf, String)] : [];
  return folded(
    `<b>${figure(failures.length)}</b> ${escaped(clip(text, MAX_TITLE))}${place}`,
    [nameOf(first), '', clip(failureText(first.failure), MAX_TEXT), ...also].join('\n'),
  );
}

const section = <Item>(heading: string, items: Item[], render: (item: Item) => string): string[] =>
  items.length === 0 ? [] : [`### ${heading}`, ...shortList(items, MAX_LISTED, render, String)];
