const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Matches characters that can move the cursor, break a line or reorder text, or are invalid in XML or UTF-8. */
// oxlint-disable-next-line no-control-regex
const UNSAFE = /[\0-\x1F\x7F-\x9F\uD800-\uDFFF\u2028\u2029\u202A-\u202E\u2066-\u2069\uFFFE\uFFFF]/gu;

// oxlint-disable-next-line no-control-regex
export const STYLE_CODE = /(\x1B\[[\d;]*m)/;

export function escapeCharacter(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const hex = code.toString(16).toUpperCase();
  if (code < 0xa0) return NAMED[character] ?? `\\x${hex.padStart(2, '0')}`;
  return hex.length > 4 ? `\\u{${hex}}` : `\\u${hex.padStart(4, '0')}`;
}

/** Escapes the control characters in a user's text, so that it prints safely on one line. */
export const safeText = (text: string): string =>
  // Most text needs no change, and a search is much faster than a replacement that finds nothing.
  text.search(UNSAFE) < 0 ? text : text.replace(UNSAFE, escapeCharacter);

const STYLE_CODES = new RegExp(STYLE_CODE, 'g');

export const withoutStyles = (text: string): string => text.replace(STYLE_CODES, '');

/** Escapes what CI would run as a command: a leading `::` or any `##[` on GitHub, and `##vso[` on Azure. */
export function withoutCommands(text: string): string {
  if (!text.includes('::') && !text.includes('##')) return text;
  // oxlint-disable-next-line no-control-regex
  return text.replace(/^((?:[^\S\n]|\x1B\[[\d;]*m)*)::/gm, '$1\\::').replace(/##(vso)?\[/gi, '##$1\\[');
}
