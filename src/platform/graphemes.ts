let segmenter: Intl.Segmenter | undefined;

/** The longest grapheme cluster that we expect, in code units. It bounds how much text is segmented around a cut. */
const MAX_CLUSTER = 32;

// ASCII text skips `Intl`, which takes milliseconds to start.
const isAscii = (text: string): boolean => !/\P{ASCII}/u.test(text);

export function graphemesOf(text: string): string[] {
  if (isAscii(text)) return text.split('');
  return Array.from((segmenter ??= new Intl.Segmenter()).segment(text), ({ segment }) => segment);
}

/** The nearest offset at or before `offset` where text can be cut without splitting an emoji or an accent. */
export function boundaryBefore(text: string, offset: number): number {
  if (offset <= 0 || offset >= text.length) return Math.max(0, Math.min(offset, text.length));
  if (isAscii(text.slice(offset - 1, offset + 1))) return offset;
  // Flag emoji are pairs counted from the start of their run, so back up to an ASCII character before segmenting.
  let start = offset - 1;
  while (start > 0 && offset - start < 8 * MAX_CLUSTER && text.charCodeAt(start) > 0x7f) start--;
  const around = (segmenter ??= new Intl.Segmenter()).segment(text.slice(start, offset + MAX_CLUSTER));
  return start + (around.containing(offset - start)?.index ?? 0);
}

/** Cuts text to about `length` characters, and marks the cut. */
export const clip = (text: string, length: number): string =>
  text.length <= length ? text : `${text.slice(0, boundaryBefore(text, length - 1))}…`;
