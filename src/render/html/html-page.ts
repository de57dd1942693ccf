import { hasFailed } from '../../report/order.js';
import type { Report } from '../../report/report.js';
import { capitalised, counted, figure, locationText } from '../../report/spans.js';
import { escaped } from '../markup.js';
import { choiceTexts, DRY_RUN, durationText, troubleOf } from '../totals.js';
import { anchorsOf } from './anchors.js';
import { behave, copyCommand, sorter } from './behaviour.js';
import { cardsOf, warningCards } from './cards.js';
import type { Links } from './figures.js';
import { htmlCharts, htmlTotals } from './overview.js';
import { STYLE } from './style.js';
import { htmlTree } from './suite-tree.js';

const FILTERS = { all: 'All', failed: 'Failing', warned: 'Warnings', passed: 'Passing', skipped: 'Skipped' };

const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data: file: 'self'";

/** Renders a section, unless it has no parts. */
function* section(id: string, heading: string, parts: Iterable<string | (() => string)>): Iterable<string> {
  let isOpen = false;
  for (const part of parts) {
    if (!isOpen) yield `<section id="${id}" data-group><h2>${heading}</h2>\n`;
    isOpen = true;
    yield `${typeof part === 'string' ? part : part()}\n`;
  }
  if (isOpen) yield '</section>\n';
}

function verdictOf(report: Report): string {
  const { stats, incomplete, dryRun, tests, captures } = report;
  if (stats.failures > 0) return `${figure(stats.failures)} failing`;
  if (hasFailed(report)) return incomplete ? 'Incomplete run' : 'Failed run';
  if (dryRun) return 'Dry run';
  if (tests.length === 0) return captures ? counted(captures.length, 'capture') : 'No tests ran';
  return `${figure(stats.passes)} passing`;
}

export const renderHtml = (report: Report, links: Links): string => [...htmlPieces(report, links)].join('');

/** Renders a self-contained page that needs no network. The page is readable without its script. */
export function* htmlPieces(report: Report, links: Links): Iterable<string> {
  const { stats, tests, start, dryRun } = report;
  const anchors = anchorsOf(report);
  const cards = cardsOf(report, links, anchors);
  const hasRun = tests.length + report.hookFailures.length > 0;
  const facts = hasRun
    ? [
        counted(tests.length, 'test'),
        durationText(stats.duration),
        start?.replace(/T(\d\d:\d\d).*/, ' $1 UTC'),
      ]
    : [];
  const filters = Object.entries(FILTERS).map(
    ([value, label]) =>
      `<button type="button" value="${value}" aria-pressed="${value === 'all'}">${label}</button>`,
  );
  const obsolete = (report.snapshots?.obsolete ?? []).map(
    ({ title, location }) =>
      `<li data-state="warned">${escaped(title)} <code>${escaped(locationText(location))}</code></li>`,
  );
  // Under another reporter, the captures are all that the page knows of the run.
  const isRed = hasFailed(report) || (!hasRun && cards.failures.length > 0);
  const [verdict, trouble, cleanClass] = [verdictOf(report), troubleOf(report), dryRun ? 'warning' : 'pass'];
  yield `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${verdict} · Mocha</title><link rel="icon" href="data:,"><style>${STYLE}</style></head>
<body><header><div><h1 class="${isRed ? 'fail' : cleanClass}">${verdict}</h1>
<p class="dim">${escaped([...facts, ...choiceTexts(report)].filter(Boolean).join(' · '))}</p></div><button type="button" id="theme">Light / dark</button></header>
<main>${trouble ? `<p class="card fail" role="alert">${escaped(capitalised(trouble))}</p>` : ''}
${dryRun ? `<p class="card warning">This is a ${DRY_RUN}.</p>` : ''}
${hasRun ? htmlTotals(report) : ''}
<div class="tools" role="search"><input type="search" id="search" placeholder="Search tests ( / )" aria-label="Search tests">
<div role="group" aria-label="Show">${filters.join('')}</div><button type="button" id="sort" aria-pressed="false">Slowest first</button><output id="found" class="dim"></output></div>
`;
  yield* section('failures', cards.heading, cards.failures);
  yield* section('warnings', 'Warnings', warningCards(report, anchors));
  yield* section(
    'obsolete',
    'Obsolete snapshots',
    obsolete.length > 0 ? [`<ul class="card warnings">${obsolete.join('')}</ul>`] : [],
  );
  yield* section('details', 'Retries and captures', cards.others);
  if (hasRun) yield htmlCharts(report, anchors);
  yield* section('tests', 'Tests', htmlTree(tests, anchors));
  yield `</main><footer class="dim">Keys: / search · j next failure · k previous failure · s slowest first<br>mocha-lucid</footer><script>(${behave.toString()})(${sorter.toString()}, ${copyCommand.toString()})</script></body></html>
`;
}
