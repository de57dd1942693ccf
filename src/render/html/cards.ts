import { clip } from '../../platform/graphemes.js';
import {
  causesOf,
  FEW_FAILURES,
  leadsWithCauses,
  lineText,
  ownLine,
  repeatKey,
  type Cause,
} from '../../report/causes.js';
import type { Location } from '../../report/explanation.js';
import {
  entriesOf,
  failuresOf,
  failuresOfEntry,
  isTest,
  warningsOf,
  type Entry,
  type Failed,
} from '../../report/order.js';
import type { Report } from '../../report/report.js';
import { counted, figure, locationText, titleText } from '../../report/spans.js';
import { WARNING_KINDS, WARNINGS } from '../../report/warning-kinds.js';
import { commandsOf } from '../failure-layout.js';
import { escaped, escapedLines } from '../markup.js';
import { cardAnchor, hasCard, type Anchors } from './anchors.js';
import { htmlFailure } from './failure-markup.js';
import { captureRenderer, type Links } from './figures.js';
import { statesOf } from './suite-tree.js';

/** A card is rendered only as the page is written, so that all of them are never in memory at once. */
type Piece = string | (() => string);

interface Cards {
  /** The heading of the failures. */
  heading: string;
  failures: Piece[];
  /** The cards of tests that did not fail but have failed attempts or captures. */
  others: Piece[];
}

/** The most characters of a cause's text. Its first card has the whole. */
const MAX_CAUSE = 300;

const card = (id: string, states: string, title: string, body: string): string =>
  `<article id="${id}" class="card" data-state="${states}"><h3><a href="#${id}">${escaped(title)}</a></h3>${body}</article>`;

const placeOf = (location: Location | undefined): string =>
  location ? ` <code>${escaped(lineText(location))}</code>` : '';

function causeHead({ text, location, failures }: Cause, isOpen: boolean): string {
  const owner =
    failures.length > 1 ? '' : `<small>${escaped(titleText(failures[0].entry.titlePath))}</small>`;
  return `<details class="cause" data-group${isOpen ? ' open' : ''}><summary><b class="fail">${figure(failures.length)}</b><span>${escaped(clip(text, MAX_CAUSE))}${placeOf(location)}${owner}</span></summary>`;
}

/** Builds a card for each test or hook that has a failure, a retry or a capture. Many failures are folded by cause. */
export function cardsOf(report: Report, links: Links, anchors: Anchors): Cards {
  const htmlCaptures = captureRenderer(links);

  function bodyOf(entry: Entry, isRepeat = false): string {
    const retries = (isTest(entry) && entry.retries) || [];
    return [
      isRepeat
        ? '<p class="dim">It reads exactly like the first failure of this cause.</p>'
        : failuresOfEntry(entry).map(htmlFailure).join('<hr>'),
      htmlCaptures(entry.captures),
      ...retries.map(
        (each, index) =>
          `<details><summary>Attempt ${index + 1} failed</summary>${htmlFailure(each)}</details>`,
      ),
      ...(entry.failure ? commandsOf(entry.failure) : []).map(
        ([label, command]) =>
          `<p class="command">${label}: <code>${escaped(command)}</code><button type="button" aria-label="Copy the ${label} command">Copy</button></p>`,
      ),
    ].join('');
  }

  const fullCard = (entry: Entry): string =>
    card(cardAnchor(anchors, entry), statesOf(entry), titleText(entry.titlePath), bodyOf(entry));

  function cardUnder({ failures: [first] }: Cause, failed: Failed): string {
    const { entry, failure } = failed;
    const [id, title] = [cardAnchor(anchors, entry), escaped(titleText(entry.titlePath))];
    // A test has one card, which is under the cause of its first failure.
    if (entry.failure && failure !== entry.failure)
      return `<p class="folded" data-state="failed">A later failure of <a href="#${id}">${title}</a></p>`;
    if (failed === first) return fullCard(entry);
    const isRepeat = failuresOfEntry(entry).length === 1 && repeatKey(failure) === repeatKey(first.failure);
    return `<article id="${id}" class="folded" data-state="${statesOf(entry)}"><details><summary>${title}${placeOf(ownLine(failed))}</summary>${bodyOf(entry, isRepeat)}</details></article>`;
  }

  const causes = causesOf(report);
  const isCompact = failuresOf(report).length > FEW_FAILURES;
  const cards: Cards = {
    heading: leadsWithCauses(causes) ? `Failures, of ${counted(causes.length, 'cause')}` : 'Failures',
    failures: (isCompact ? causes : []).flatMap((cause) => [
      causeHead(cause, causes.length === 1),
      ...cause.failures.map((failed) => () => cardUnder(cause, failed)),
      '</details>',
    ]),
    others: [],
  };
  for (const entry of entriesOf(report)) {
    const hasFailed = failuresOfEntry(entry).length > 0;
    if (hasCard(entry) && !(hasFailed && isCompact))
      (hasFailed ? cards.failures : cards.others).push(() => fullCard(entry));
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
