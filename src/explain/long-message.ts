import { boundaryBefore } from '../platform/graphemes.js';
import { groupBy } from '../platform/group-by.js';
import type { Budget } from '../values/budget.js';
import type { Range } from '../values/text/words.js';

/** The longest message to search for differences. The search takes about 0.1 s for this much. */
const MAX_SEARCHED = 1_000_000;
/** The number of words in a phrase. With fewer, a changed value that is common elsewhere would not stand out. */
const PHRASE = 5;
/** The most lines to keep of each excerpt from the middle of a message. */
const PLACE_LINES = 6;

// oxlint-disable-next-line no-control-regex
const WORD = /\x1B\[[\d;]*m|([^\s\x1B,:'"`()[\]{}]{1,24})/g;
/** Matches a line that a diff marks: by a sign, or in red or green. */
// oxlint-disable-next-line no-control-regex
const MARKED_LINE = /^(?: *[-+] |.{0,200}?\x1B\[3[12]m).*/gm;

/** The parts of a message to show, in order: all of it, or its start, its end and where its two sides differ. */
export function keptRanges(message: string, { limits }: Budget): Range[] {
  const { lines, width, entries } = limits;
  const { length } = message;
  const endOf = (start: number, most: number, room = most * width): number => {
    const window = message.slice(start, start + room);
    return start + window.split('\n').slice(0, most).join('\n').length;
  };
  if (endOf(0, 2 * lines) === length) return [{ start: 0, end: length }];

  const head = { start: 0, end: endOf(0, lines) };
  const last = message
    .slice(-Math.ceil(lines / 2) * width)
    .split('\n')
    .slice(-Math.ceil(lines / 2));
  const tail = { start: length - last.join('\n').length, end: length };
  const places = (length > MAX_SEARCHED ? [] : [...markedLines(message), ...rarePhrases(message)])
    .filter(({ start, end }) => end > head.end && start < tail.start)
    .slice(0, entries / 2)
    .map(({ start, end }) => {
      const lineStart = message.lastIndexOf('\n', start) + 1;
      const from = start - lineStart < width / 2 ? lineStart : start;
      return { start: from, end: Math.min(endOf(from, PLACE_LINES, 4 * width), endOf(end, 1, width / 2)) };
    });
  return joined([head, ...places, tail].toSorted((a, b) => a.start - b.start)).map(({ start, end }) => ({
    start: cutBefore(message, start),
    end: cutBefore(message, end),
  }));
}

/** Moves a cut back so that it splits no character and no style code. */
function cutBefore(text: string, offset: number): number {
  // oxlint-disable-next-line no-control-regex
  const openCode = /\x1B(?:\[[\d;]*)?$/.exec(text.slice(Math.max(0, offset - 24), offset));
  return boundaryBefore(text, offset - (openCode?.[0].length ?? 0));
}

/** Joins sorted ranges that overlap or touch. */
function joined(ranges: Range[]): Range[] {
  const result: Range[] = [];
  for (const range of ranges) {
    const previous = result.at(-1);
    if (previous && range.start <= previous.end + 1) previous.end = Math.max(previous.end, range.end);
    else result.push({ ...range });
  }
  return result;
}

/** Finds the changed lines of a diff in the message. If most lines are marked, they are a list and not a diff. */
function markedLines(message: string): Range[] {
  const marked = Array.from(message.matchAll(MARKED_LINE), ({ index, 0: text }) => ({
    start: index,
    end: index + text.length,
  }));
  return 2 * marked.length > message.split('\n').length ? [] : joined(marked);
}

/**
 * A message that prints two similar values says almost everything twice, in whatever format. So its rarest phrases
 * are where the values differ. They come rarest first. If most phrases are equally rare, there are none.
 */
function rarePhrases(message: string): Range[] {
  const words = [...message.matchAll(WORD)].filter((match) => match[1] !== undefined);
  const texts = words.map(([text]) => text);
  const phrases = words.slice(PHRASE - 1).map((last, first) => ({
    text: texts.slice(first, first + PHRASE).join(' '),
    last,
  }));
  const copies = groupBy(phrases, ({ text }) => text);
  const byRarity = groupBy(phrases, ({ text }) => copies.get(text)?.length ?? 0);
  const places: Range[][] = [];
  let room = phrases.length / 3;
  for (const [, group] of [...byRarity].toSorted(([a], [b]) => a - b)) {
    if ((room -= group.length) < 0) break;
    // The first rare phrase ends with the word that differs, so keep each last word and a little text before it.
    places.push(
      joined(
        group.map(({ last }) => ({ start: Math.max(0, last.index - 16), end: last.index + last[0].length })),
      ),
    );
  }
  return places.flat();
}
