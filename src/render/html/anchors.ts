import { entriesOf, failuresOfEntry, isTest, type Entry } from '../../report/order.js';
import type { Report } from '../../report/report.js';

/** The most characters of a title that an anchor holds. They are there for the reader; the hash makes it unique. */
const MAX_SLUG = 40;

/** FNV-1a. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(36);
}

export type Anchors = Map<Entry, string>;

/** Gives each test and failed hook an anchor made of its file and titles, so that a link holds from run to run. */
export function anchorsOf(report: Report): Anchors {
  const anchors: Anchors = new Map();
  const counts = new Map<string, number>();
  for (const entry of entriesOf(report)) {
    const words =
      (entry.titlePath.at(-1) ?? '')
        .slice(0, MAX_SLUG)
        .toLowerCase()
        .match(/[a-z\d]+/g) ?? [];
    const anchor = ['t', ...words, hashOf([entry.file, ...entry.titlePath].join('\0'))].join('-');
    const count = (counts.get(anchor) ?? 0) + 1;
    counts.set(anchor, count);
    anchors.set(entry, count > 1 ? `${anchor}_${count}` : anchor);
  }
  return anchors;
}

/** The anchor of the card with an entry's failure, retries and captures. */
export const cardAnchor = (anchors: Anchors, entry: Entry): string => `${anchors.get(entry)}_details`;

export const hasCard = (entry: Entry): boolean =>
  failuresOfEntry(entry).length > 0 || Boolean(entry.captures ?? (isTest(entry) && entry.retries?.length));
