import { boundaryBefore, graphemesOf } from '../../platform/graphemes.js';
import { align } from '../align.js';

/** A half-open range of offsets in a line. */
export interface Range {
  start: number;
  end: number;
}

export interface Change {
  actual: Range;
  expected: Range;
}

/** The longest change to split into words. A longer change is marked whole, as only its start is shown. */
const MAX_SPLIT = 2000;
/** The most characters by which a change is extended on each side to reach a word boundary. */
const MAX_WORD = 24;

const isWordCharacter = (text: string | undefined): boolean =>
  text !== undefined && /^[\w\u00C0-\u1FFF]/.test(text);

/** Returns the range that lies between the common prefix and the common suffix of two strings. */
export function changedStretch(actual: string, expected: string): Change {
  const shortest = Math.min(actual.length, expected.length);
  let head = 0;
  while (head < shortest && actual.charCodeAt(head) === expected.charCodeAt(head)) head++;
  head = Math.min(boundaryBefore(actual, head), boundaryBefore(expected, head));
  let tail = 0;
  while (tail < shortest - head && actual.at(-1 - tail) === expected.at(-1 - tail)) tail++;
  const splits = (text: string): boolean => boundaryBefore(text, text.length - tail) !== text.length - tail;
  while (tail > 0 && (splits(actual) || splits(expected))) tail--;
  return {
    actual: { start: head, end: actual.length - tail },
    expected: { start: head, end: expected.length - tail },
  };
}

/** Finds the changed words of two lines. If most of a word is unchanged, only its changed letters count. */
export function changesIn(actual: string, expected: string): Change[] {
  const stretch = changedStretch(actual, expected);
  let { start } = stretch.actual;
  while (stretch.actual.start - start < MAX_WORD && isWordCharacter(actual[start - 1])) start--;
  start = boundaryBefore(actual, start);
  let reach = 0;
  while (reach < MAX_WORD && isWordCharacter(actual[stretch.actual.end + reach])) reach++;
  const [left, right] = [
    actual.slice(start, stretch.actual.end + reach),
    expected.slice(start, stretch.expected.end + reach),
  ];
  if (Math.max(left.length, right.length) > MAX_SPLIT) return [stretch];
  const [leftWords, rightWords] = [wordsOf(left), wordsOf(right)];
  const rangeOf = (words: string[], from: number, to: number): Range => {
    const offset = start + words.slice(0, from).join('').length;
    return { start: offset, end: offset + words.slice(from, to).join('').length };
  };
  return align(leftWords, rightWords)
    .filter(({ isCommon }) => !isCommon)
    .map((gap) => ({
      actual: rangeOf(leftWords, gap.actual, gap.actualEnd),
      expected: rangeOf(rightWords, gap.expected, gap.expectedEnd),
    }))
    .map((change) => narrowed(change, actual, expected));
}

function wordsOf(text: string): string[] {
  const words: string[] = [];
  for (const grapheme of graphemesOf(text)) {
    if (isWordCharacter(grapheme) && isWordCharacter(words.at(-1))) words[words.length - 1] += grapheme;
    else words.push(grapheme);
  }
  return words;
}

export const textIn = (text: string, { start, end }: Range): string => text.slice(start, end);

function narrowed(change: Change, actual: string, expected: string): Change {
  const [left, right] = [textIn(actual, change.actual), textIn(expected, change.expected)];
  const inner = changedStretch(left, right);
  const kept = left.length - (inner.actual.end - inner.actual.start);
  if (kept < 3 || kept * 3 < 2 * Math.min(left.length, right.length)) return change;
  const shifted = ({ start, end }: Range, by: Range): Range => ({
    start: by.start + start,
    end: by.start + end,
  });
  return { actual: shifted(inner.actual, change.actual), expected: shifted(inner.expected, change.expected) };
}
