/**
 * How values are printed. `terse` is the style of today's Jest and Vitest. `escaped` adds escaped quotes, as Vitest
 * before 1 did. `verbose` also writes `Object {`, as Karma and Jest before 29 did.
 */
export type Style = 'terse' | 'escaped' | 'verbose';

/** The style of a file or a call, and then the others that some of its snapshots may be in. */
export type Styles = readonly [Style, ...Style[]];

/** A whole string, as the styles that escape print it. */
const ESCAPED_STRING = /"[^"\\]*(?:\\["\\][^"\\]*)*"(?=[,:\n]| =>|$)/g;

/** Whether a text has a bare quote or backslash inside a string, which only the terse style leaves. */
export const isUnescaped = (text: string): boolean => text.replace(ESCAPED_STRING, '').includes('"');

/**
 * Returns the one style to compare a value in. The text `"\\"` is two backslashes in one style and one in another, so
 * trying each style would let a lost backslash pass. Another style counts only if the first cannot give its text.
 */
export function styleOf(
  [own, ...others]: Styles,
  textIn: (style: Style) => string,
  isStored: (text: string) => boolean,
): Style {
  const showsStyle = (other: Style): boolean =>
    (other === 'terse' && isUnescaped(textIn(other))) ||
    ([own, other].includes('verbose') && textIn('verbose') !== textIn('escaped'));
  return others.find((other) => isStored(textIn(other)) && showsStyle(other)) ?? own;
}
