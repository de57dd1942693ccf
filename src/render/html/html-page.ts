import type { Report } from '../../report/report.js';
import { counted, figure, locationText } from '../../report/spans.js';
import { escaped } from '../markup.js';
import { durationText } from '../totals.js';
import { behave } from './behaviour.js';
import type { Links } from './figures.js';
import { cardsOf, warningCards } from './cards.js';
import { htmlOverview } from './overview.js';
import { STYLE } from './style.js';
import { htmlTree } from './suite-tree.js';

const FILTERS = { all: 'All', failed: 'Failing', warned: 'Warnings', passed: 'Passing', skipped: 'Skipped' };

const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data: file: 'self'";

const section = (id: string, heading: string, parts: string[]): string =>
  parts.length === 0
    ? ''
    : `<section id="${id}" data-group><h2>${heading}</h2>\n${parts.join('\n')}</section>`;

function verdictOf({ stats, incomplete, tests, captures }: Report): string {
  if (stats.failures > 0) return `${figure(stats.failures)} failing`;
  if (incomplete) return 'Incomplete run';
  if (tests.length === 0) return captures ? counted(captures.length, 'capture') : 'No tests ran';
  return `${figure(stats.passes)} passing`;
}

/** Renders a self-contained page that needs no network. The page is readable without its script. */
export function renderHtml(report: Report, links: Links): string {
  const { stats, tests, start, incomplete } = report;
  const cards = cardsOf(report, links);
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
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${verdictOf(report)} · Mocha</title><link rel="icon" href="data:,"><style>${STYLE}</style></head>
<body><header><div><h1 class="${cards.failures.length > 0 || incomplete ? 'fail' : 'pass'}">${verdictOf(report)}</h1>
<p class="dim">${escaped(facts.filter(Boolean).join(' · '))}</p></div><button type="button" id="theme">Light / dark</button></header>
<main>${incomplete ? `<p class="card fail" role="alert">Incomplete: ${escaped(incomplete)}</p>` : ''}
${hasRun ? htmlOverview(report) : ''}
<div class="tools" role="search"><input type="search" id="search" placeholder="Search tests ( / )" aria-label="Search tests">
<div role="group" aria-label="Show">${filters.join('')}</div><output id="found" class="dim"></output></div>
${section('failures', 'Failures', cards.failures)}
${section('warnings', 'Warnings', warningCards(report))}
${section('obsolete', 'Obsolete snapshots', obsolete.length > 0 ? [`<ul class="card warnings">${obsolete.join('')}</ul>`] : [])}
${section('details', 'Retries and captures', cards.others)}
${section('tests', 'Tests', tests.length > 0 ? [`<div class="card tree">${htmlTree(tests, cards.anchors)}</div>`] : [])}
</main><footer class="dim">mocha-lucid</footer><script>(${behave.toString()})()</script></body></html>
`;
}
