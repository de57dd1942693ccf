import { entriesOf, failuresOfEntry, isTest, warningsOf } from '../../report/order.js';
import type { Report } from '../../report/report.js';
import { locationText, titleText } from '../../report/spans.js';
import { WARNING_KINDS, WARNINGS } from '../../report/warning-kinds.js';
import { commandsOf } from '../failure-layout.js';
import { escaped, escapedLines } from '../markup.js';
import { cardAnchor, hasCard, type Anchors } from './anchors.js';
import { htmlFailure } from './failure-markup.js';
import { captureRenderer, type Links } from './figures.js';
import { statesOf } from './suite-tree.js';

/** A card is rendered only as the page is written, so that all of them are never in memory at once. */
export interface Cards {
  failures: (() => string)[];
  /** The cards of tests that did not fail but have failed attempts or captures. */
  others: (() => string)[];
}

const card = (id: string, states: string, title: string, body: string): string =>
  `<article id="${id}" class="card" data-state="${states}"><h3><a href="#${id}">${escaped(title)}</a></h3>${body}</article>`;

/** Builds a card for each test or hook that has a failure, a retry or a capture. */
export function cardsOf(report: Report, links: Links, anchors: Anchors): Cards {
  const htmlCaptures = captureRenderer(links);
  const cards: Cards = { failures: [], others: [] };
  for (const entry of entriesOf(report)) {
    if (!hasCard(entry)) continue;
    const failures = failuresOfEntry(entry);
    const retries = (isTest(entry) && entry.retries) || [];
    const list = failures.length > 0 ? cards.failures : cards.others;
    const id = cardAnchor(anchors, entry);
    const body = (): string[] => [
      failures.map(htmlFailure).join('<hr>'),
      htmlCaptures(entry.captures),
      ...retries.map(
        (each, index) =>
          `<details><summary>Attempt ${index + 1} failed</summary>${htmlFailure(each)}</details>`,
      ),
      ...(entry.failure ? commandsOf(entry.failure) : []).map(
        ([label, command]) => `<p class="command">${label}: <code>${escaped(command)}</code></p>`,
      ),
    ];
    list.push(() => card(id, statesOf(entry), titleText(entry.titlePath), body().join('')));
  }
  for (const [index, capture] of (report.captures ?? []).entries()) {
    const body = (): string =>
      (capture.stack && `<pre>${escapedLines(capture.stack)}</pre>`) + htmlCaptures([capture]);
    (capture.failed ? cards.failures : cards.others).push(() =>
      card(`c${index + 1}`, capture.failed ? 'failed' : 'passed', capture.description, body()),
    );
  }
  return cards;
}

export function* warningCards(report: Report, anchors: Anchors): Iterable<string> {
  const all = warningsOf(report);
  for (const kind of WARNING_KINDS) {
    const ofKind = all.filter((warning) => warning.kind === kind);
    if (ofKind.length === 0) continue;
    const { meaning, fix } = WARNINGS[kind];
    yield `<div class="card" data-group><h3><span class="warning">⚠ ${kind}</span> ${meaning}</h3><p class="dim">${escaped(fix)}</p><ul class="warnings">`;
    for (const { test, location, detail } of ofKind) {
      const link = !test ? '' : `<a href="#${anchors.get(test)}">${escaped(titleText(test.titlePath))}</a>`;
      yield `<li data-state="${test ? statesOf(test) : 'warned'}">${link} <code>${escaped(locationText(location))}</code>${detail ? `<pre>${escaped(detail)}</pre>` : ''}</li>`;
    }
    yield '</ul></div>';
  }
}
