import { boundaryBefore } from '../platform/graphemes.js';
import { libraries } from '../platform/libraries.js';

/** The most characters to compare, since the edit distance takes quadratic time. */
const MAX_COMPARED = 300;
/** The most names to search for a misspelling. Each name costs an edit distance. */
const MAX_NAMES = 10_000;
/** These keep `votedStarts` fast: the most pieces to look for, hits to count for a piece, and starts to return. */
const MAX_PROBES = 24;
const MAX_HITS = 500;
const MAX_CANDIDATES = 8;
/** The most characters by which each edge of a passage may move to match better. */
const SLACK = 4;

function distance(one: string, other: string): number {
  return libraries.levenshtein().distance(one.slice(0, MAX_COMPARED), other.slice(0, MAX_COMPARED));
}

function best<Item>(items: Item[], cost: (item: Item) => number): { item: Item; cost: number } | undefined {
  let found: { item: Item; cost: number } | undefined;
  for (const item of items) {
    const each = cost(item);
    if (!found || each < found.cost) found = { item, cost: each };
  }
  return found;
}

/** The name that `wanted` may be a misspelling of. */
export function nearestName(wanted: unknown, names: unknown[]): string | undefined {
  if (typeof wanted !== 'string') return undefined;
  const texts = names
    .slice(0, MAX_NAMES)
    .filter((name): name is string => typeof name === 'string' && name !== wanted);
  const found = best(texts, (name) => distance(name.toLowerCase(), wanted.toLowerCase()));
  return found && found.cost <= Math.min(wanted.length / 2, Math.max(2, wanted.length / 3))
    ? found.item
    : undefined;
}

export interface Passage {
  text: string;
  start: number;
}

/** Finds the part of a text that most resembles `wanted`. Matches of short pieces of `wanted` vote for its start. */
export function nearestPassage(text: string, wanted: string): Passage | undefined {
  const fold = (each: string): string =>
    each.toLowerCase().length === each.length ? each.toLowerCase() : each;
  const [haystack, needle] = [fold(text), fold(wanted)];
  const costOf = ([start, end]: [number, number]): number => distance(haystack.slice(start, end), needle);
  const starts = votedStarts(haystack, needle).map((start): [number, number] => [
    Math.max(0, start),
    start + needle.length,
  ]);
  const rough = best(starts, costOf)?.item;
  if (!rough) return undefined;
  const shifts = Array.from({ length: 2 * SLACK + 1 }, (_, index) =>
    index % 2 ? (index + 1) / 2 : -index / 2,
  );
  const ranges = shifts.flatMap((a) =>
    shifts.map((b): [number, number] => [Math.max(0, rough[0] + a), Math.max(0, rough[1] + b)]),
  );
  const found = best(ranges, costOf);
  if (!found || found.cost > Math.min(needle.length, MAX_COMPARED) * 0.4) return undefined;
  const start = boundaryBefore(text, found.item[0]);
  return { start, text: text.slice(start, boundaryBefore(text, found.item[1])) };
}

function votedStarts(haystack: string, needle: string): number[] {
  const size = Math.min(needle.length, needle.length < 8 ? 2 : needle.length < 60 ? 4 : 12);
  const stride = Math.max(1, Math.ceil(needle.length / MAX_PROBES));
  const votes = new Map<number, number>();
  for (let offset = 0; size > 0 && offset + size <= needle.length; offset += stride) {
    const piece = needle.slice(offset, offset + size);
    const hits: number[] = [];
    for (
      let at = haystack.indexOf(piece);
      at >= 0 && hits.length < MAX_HITS;
      at = haystack.indexOf(piece, at + 1)
    )
      hits.push(at);
    // A piece that matches in few places is better evidence, so its votes weigh more.
    for (const at of hits) votes.set(at - offset, (votes.get(at - offset) ?? 0) + 1 / hits.length);
  }
  return [...votes]
    .toSorted((a, b) => b[1] - a[1])
    .slice(0, MAX_CANDIDATES)
    .map(([start]) => start);
}
