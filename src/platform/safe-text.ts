const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** What could move the cursor, start a line or reorder text; and what XML and UTF-8 cannot hold. */
const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\u202A-\u202E\u2066-\u2069\uFFFE\uFFFF]/gu;

// oxlint-disable-next-line no-control-regex
export const STYLE_CODE = /(\x1B\[[\d;]*m)/;

export function escapeCharacter(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const hex = code.toString(16).toUpperCase();
  if (code < 0xa0) return NAMED[character] ?? `\\x${hex.padStart(2, '0')}`;
  return hex.length > 4 ? `\\u{${hex}}` : `\\u${hex.padStart(4, '0')}`;
}

/** One line of a user's text, with its control characters spelt out. */
export const safeText = (text: string): string => text.replace(UNSAFE, escapeCharacter);

export const withoutStyles = (text: string): string =>
  text
    .split(STYLE_CODE)
    .filter((_part, index) => index % 2 === 0)
    .join('');

/** GitHub obeys a line that starts with `::` or holds `##[`, and Azure one that holds `##vso[`. */
export function withoutCommands(text: string): string {
  if (!text.includes('::') && !text.includes('##')) return text;
  // oxlint-disable-next-line no-control-regex
  return text.replace(/^((?:[^\S\n]|\x1B\[[\d;]*m)*)::/gm, '$1\\::').replace(/##(vso)?\[/gi, '##$1\\[');
}
