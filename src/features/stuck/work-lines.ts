import type { OpenWork } from '../../adapters/node/open-work.js';
import type { Origins } from '../../adapters/node/origins.js';
import { titlePathOf } from '../../observe/scope.js';
import { clip } from '../../platform/graphemes.js';
import { groupBy } from '../../platform/group-by.js';
import type { Site } from '../../platform/site.js';
import type { Line } from '../../report/explanation.js';
import { dim, indented, line, locationText, shortList, titleText } from '../../report/spans.js';
import { locate } from '../../stacks/locate.js';

/** The most entries of a list. */
const MAX_LISTED = 6;

/** The most characters of a command or a URL. */
const MAX_TEXT = 200;

/** Lists texts as indented lines. A repeated text is listed once, with its count. */
export function listLines(texts: string[]): Line[] {
  const groups = [...groupBy(texts, (text) => text)];
  const render = ([text, all]: [string, string[]]): Line =>
    line(text, all.length > 1 ? dim(` (${all.length} times)`) : '');
  return indented(
    '  ',
    shortList(groups, MAX_LISTED, render, (rest) => [dim(rest)]),
  );
}

export const placesOf = (sites: Site[]): string[] =>
  sites.flatMap((site) => locate(site) ?? []).map(locationText);

/** Describes a piece of work: what it is, its line (under `trace`), and its starter unless that is `self`. */
export function workText(
  { text, since, resource, work: { starter } }: OpenWork,
  origins: Origins | undefined,
  self?: object,
): string {
  const [place] = placesOf(origins?.of(resource) ?? []);
  const from = starter ? `"${titleText(titlePathOf(starter))}"` : 'outside any test';
  return (
    clip(text, MAX_TEXT) +
    (since ? `, ${since}` : '') +
    (place ? `, by ${place}` : '') +
    (self && starter === self ? '' : `, from ${from}`)
  );
}
