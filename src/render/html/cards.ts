import { entriesOf, failuresOfEntry, isTest, warningsOf, type Entry } from '../../report/order.js';
import type { Report } from '../../report/report.js';
import { locationText, titleText } from '../../report/spans.js';
import { WARNING_KINDS, WARNINGS } from '../../report/warning-kinds.js';
import { escaped, escapedLines } from '../markup.js';
import { commandsFor } from '../rerun.js';
import { captureRenderer, type Links } from './figures.js';
import { htmlFailure } from './failure-markup.js';
import { statesOf } from './suite-tree.js';

export interface Cards {
  failures: string[];
  /** The cards of tests that did not fail but have failed attempts or captures. */
  others: string[];
  anchors: Map<Entry, string>;
}

const card = (id: string, states: string, title: string, body: string): string =>
  `<article id="${id}" class="card" data-state="${states}"><h3><a href="#${id}">${escaped(title)}</a></h3>${body}</article>`;

/** Builds a card for each test or hook that has a failure, a retry or a capture. */
export function cardsOf(report: Report, links: Links): Cards {
  const htmlCaptures = captureRenderer(links);
  const cards: Cards = { failures: [], others: [], anchors: new Map() };
  for (const entry of entriesOf(report)) {
    const failures = failuresOfEntry(entry);
    const retries = (isTest(entry) && entry.retries) || [];
    if (failures.length + retries.length === 0 && !entry.captures) continue;
    const list = entry.failure ? cards.failures : cards.others;
    const id = `${entry.failure ? 'f' : 'd'}${list.length + 1}`;
    const commands = entry.failure ? commandsFor({ entry, failure: entry.failure }) : [];
    const body = [
      failures.map(htmlFailure).join('<hr>'),
      htmlCaptures(entry.captures),
      ...retries.map(
        (each, index) =>
          `<details><summary>Attempt ${index + 1} failed</summary>${htmlFailure(each)}</details>`,
      ),
      ...commands.map((command) =>
        escaped(command).replace(/^(\w+): (.*)/s, '<p class="command">$1: <code>$2</code></p>'),
      ),
    ];
    list.push(card(id, statesOf(entry), titleText(entry.titlePath), body.join('')));
    cards.anchors.set(entry, id);
  }
  for (const [index, capture] of (report.captures ?? []).entries()) {
    const body = (capture.stack && `<pre>${escapedLines(capture.stack)}</pre>`) + htmlCaptures([capture]);
    (capture.failed ? cards.failures : cards.others).push(
      card(`c${index + 1}`, capture.failed ? 'failed' : 'passed', capture.description, body),
    );
  }
  return cards;
}

export function warningCards({ tests }: Report): string[] {
  const all = warningsOf(tests);
  return WARNING_KINDS.flatMap((kind) => {
    const rows = all
      .filter((warning) => warning.kind === kind)
      .map(({ test, index, location, detail }) => {
        const link = `<a href="#t${index + 1}">${escaped(titleText(test.titlePath))}</a>`;
        return `<li data-state="${statesOf(test)}">${link} <code>${escaped(locationText(location))}</code>${detail ? `<pre>${escaped(detail)}</pre>` : ''}</li>`;
      });
    const { meaning, fix } = WARNINGS[kind];
    const head = `<h3><span class="warning">⚠ ${kind}</span> ${meaning}</h3><p class="dim">${escaped(fix)}</p>`;
    return rows.length > 0
      ? [`<div class="card" data-group>${head}<ul class="warnings">${rows.join('')}</ul></div>`]
      : [];
  });
}
