const withoutLineEnds = (text: string): string =>
  text
    .split('\n')
    .map((line) => line.trimEnd())
    .join('\n');

/** Removes what a formatter of code may add, drop or swap. */
const withoutLayout = (text: string): string => text.replace(/[\s"'\\,;()]/g, '');

export const FLAT_HEADINGS =
  'A formatter such as Prettier may have removed the spaces that nest its headings';

/** Names the tool that may have made a stored text out of the actual one. `isCode` says that Prettier formats it. */
export function damageTo(stored: string, actual: string, isCode = false): string | undefined {
  if (stored !== actual && stored === withoutLineEnds(actual))
    return 'The snapshot lacks only the spaces at the ends of lines: an editor or Prettier may have trimmed them.';
  if (isCode && withoutLayout(stored) === withoutLayout(actual))
    return 'The snapshot differs only in spaces and punctuation: Prettier may have formatted it as code.';
  return undefined;
}
