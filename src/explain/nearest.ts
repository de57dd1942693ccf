import { boundaryBefore } from '../platform/graphemes.js';
import { libraries } from '../platform/libraries.js';
import type { Range } from '../values/text/words.js';

/** The most characters to compare, since the edit distance takes quadratic time. */
const MAX_COMPARED = 300;
/** The most names to search for a misspelling. Each name costs an edit distance. */
const MAX_NAMES = 10_000;
/** These keep `votedStarts` fast: the most pieces to look for, hits to count for a piece, and starts to return. */
const MAX_PROBES = 24;
const MAX_HITS = 500;
const MAX_CANDIDATES = 8;
/** How far each edge of a passage may move to match better. The smallest move comes first, and so wins a tie. */
const SHIFTS = [0, 1, -1, 2, -2, 3, -3, 4, -4];

function distance(one: string, other: string): number {
  return libraries.levenshtein().distance(one.slice(0, MAX_COMPARED), other.slice(0, MAX_COMPARED));
}

type Rated<Item> = { item: Item; cost: number };

/** Returns the item with the lowest cost, the first on a tie. */
export function cheapest<Item>(items: Item[], cost: (item: Item) => number): Rated<Item> | undefined {
  let found: Rated<Item> | undefined;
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
  const found = cheapest(texts, (name) => distance(name.toLowerCase(), wanted.toLowerCase()));
  const tolerated = Math.min(wanted.length / 2, Math.max(2, wanted.length / 3));
  return found && found.cost <= tolerated ? found.item : undefined;
}

/** Finds the part of a text that most resembles `wanted`. Matches of short pieces of `wanted` vote for its start. */
export function nearestPassage(text: string, wanted: string): { text: string; start: number } | undefined {
  const fold = (each: string): string =>
    each.toLowerCase().length === each.length ? each.toLowerCase() : each;
  const [haystack, needle] = [fold(text), fold(wanted)];
  const costOf = ({ start, end }: Range): number => distance(haystack.slice(start, end), needle);
  const rangeAt = (start: number, end: number) => ({ start: Math.max(0, start), end: Math.max(0, end) });
  const voted = votedStarts(haystack, needle).map((start) => rangeAt(start, start + needle.length));
  const rough = cheapest(voted, costOf)?.item;
  if (!rough) return undefined;
  const ranges = SHIFTS.flatMap((left) =>
    SHIFTS.map((right) => rangeAt(rough.start + left, rough.end + right)),
  );
  const found = cheapest(ranges, costOf);
  if (!found || found.cost > Math.min(needle.length, MAX_COMPARED) * 0.4) return undefined;
  const start = boundaryBefore(text, found.item.start);
  return { start, text: text.slice(start, boundaryBefore(text, found.item.end)) };
}

function votedStarts(haystack: string, needle: string): number[] {
  const size = Math.min(needle.length, needle.length < 8 ? 2 : needle.length < 60 ? 4 : 12);
  const stride = Math.max(1, Math.ceil(needle.length / MAX_PROBES));
  const votes = new Map<number, number>();
  for (let offset = 0; size > 0 && offset + size <= needle.length; offset += stride) {
    const piece = needle.slice(offset, offset + size);
    const hits: number[] = [];
    let hit = -1;
    while (hits.length < MAX_HITS && (hit = haystack.indexOf(piece, hit + 1)) >= 0) hits.push(hit);
    // A piece that matches in few places is better evidence, so its votes weigh more.
    for (const at of hits) votes.set(at - offset, (votes.get(at - offset) ?? 0) + 1 / hits.length);
  }
  return [...votes]
    .toSorted((a, b) => b[1] - a[1])
    .slice(0, MAX_CANDIDATES)
    .map(([start]) => start);
}
