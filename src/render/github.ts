import { clip } from '../platform/graphemes.js';
import { host } from '../platform/host.js';
import { absolutePath, relative, sep } from '../platform/paths.js';
import { safeText, withoutCommands } from '../platform/safe-text.js';
import type { Location } from '../report/explanation.js';
import { failuresOf, warningsOf, type Failed } from '../report/order.js';
import type { Report } from '../report/report.js';
import { figure, locationText, shortList, titleText } from '../report/spans.js';
import { WARNINGS } from '../report/warning-kinds.js';
import { failureText } from './failure-layout.js';
import { escaped, escapedLines } from './markup.js';
import { durationText, totalsOf } from './totals.js';

/** The most characters of a failure's text. GitHub's runner cuts an annotation at 4,096. */
const MAX_TEXT = 4000;
/** The longest title, and the most entries in a list. They keep the job summary under GitHub's limit of 1 MiB. */
const MAX_TITLE = 250;
const MAX_LISTED = 30;

const titleOf = (titles: string[]): string => clip(titleText(titles), MAX_TITLE);

const percent = (sign: string): string =>
  `%${sign.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

function command(level: string, { file, line, column }: Location, titles: string[], text: string): string {
  // An annotation's path is relative to the repository's root, which may not be the working directory.
  const path =
    file && relative(host.env['GITHUB_WORKSPACE'] ?? host.cwd, absolutePath(file)).replaceAll(sep, '/');
  const properties = Object.entries({ file: path, line, col: column, title: titleOf(titles) })
    .filter(([, value]) => value)
    .map(([name, value]) => `${name}=${withoutCommands(safeText(String(value))).replace(/[%:,]/g, percent)}`);
  return `::${level} ${properties.join(',')}::${withoutCommands(clip(text, MAX_TEXT)).replace(/[%\r\n]/g, percent)}\n`;
}

/** Renders a GitHub workflow command for each failure and each warning. */
export function renderAnnotations(report: Report): string {
  const errors = failuresOf(report).map(({ entry, failure }) => {
    const text = failureText({ ...failure, code: undefined });
    return command('error', failure.location ?? { file: entry.file }, entry.titlePath, text);
  });
  const warnings = warningsOf(report.tests).map(({ test, kind, location }) =>
    command('warning', location, test.titlePath, `${kind}: ${WARNINGS[kind].meaning}\n${WARNINGS[kind].fix}`),
  );
  const cut = report.incomplete
    ? [command('error', { file: '' }, ['The run is incomplete'], safeText(report.incomplete))]
    : [];
  return [...errors, ...warnings, ...cut].join('');
}

/** Renders the job summary. The user's text appears only inside single-line HTML, where Markdown is not parsed. */
export function renderJobSummary(report: Report): string {
  const { passes, failures, pending, assertions, duration } = report.stats;
  const { warnings, notRun } = totalsOf(report);
  const figures = {
    Passing: passes,
    Failing: failures,
    Pending: pending,
    'Not run': notRun,
    Assertions: assertions,
    Warnings: warnings,
  };
  return `${[
    `## ${failures > 0 || report.incomplete ? '❌' : '✅'} Mocha: ${passes} passing, ${failures} failing (${durationText(duration)})`,
    ...(report.incomplete ? [`<p><strong>Incomplete:</strong> ${escaped(report.incomplete)}</p>`] : []),
    [Object.keys(figures), Object.keys(figures).map(() => '--:'), Object.values(figures).map(figure)]
      .map((cells) => `| ${cells.join(' | ')} |`)
      .join('\n'),
    ...section('Failures', failuresOf(report), failureItem),
    ...section(
      'Warnings',
      warningsOf(report.tests),
      ({ test, kind, location }) =>
        `<div>${kind}: ${escaped(titleOf(test.titlePath))} <code>${escaped(locationText(location))}</code></div>`,
    ),
  ].join('\n\n')}\n\n`;
}

function failureItem({ entry, failure }: Failed): string {
  const text = escapedLines(clip(failureText(failure), MAX_TEXT)).replaceAll('\n', '&#10;');
  return `<details><summary>${escaped(titleOf(entry.titlePath))}</summary><pre>${text}</pre></details>`;
}

const section = <Item>(heading: string, items: Item[], render: (item: Item) => string): string[] =>
  items.length === 0 ? [] : [`### ${heading}`, ...shortList(items, MAX_LISTED, render, String)];
