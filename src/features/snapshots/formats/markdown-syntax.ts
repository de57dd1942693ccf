import { unlessThrown } from '../../../platform/safe-reads.js';
import { escapeUnit, TRAILING_SPACE } from './document.js';

// Writes and reads titles and values. Text that Karma's plain form would corrupt is escaped, and marked as escaped.

const ESCAPED_TITLE = ' (escaped)';
export const ESCAPED_VALUE = '<!-- escaped -->';
/** Makes Prettier leave the next heading or block as it is. */
export const PRETTIER_IGNORE = '<!-- prettier-ignore -->';
export const INDENT = '    ';

/** Whether most snapshots are indented, not fenced (prose may hold either kind). Undefined if there are none. */
export function isIndentedMarkdown(text: string): boolean | undefined {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const lead =
    count(/\n#### [^\n]*\n\n(?:<!-- escaped -->\n\n)? {4}/g) -
    count(/\n#### [^\n]*\n\n(?:<!-- (?:escaped|prettier-ignore) -->\n+)*```/g);
  if (lead !== 0) return lead > 0;
  return text.includes('\n```') ? false : text.includes(`\n\n${INDENT}`) || undefined;
}

/** Returns a run of backticks that is longer than any run in the text, and at least `least` long. */
function delimiterFor(text: string, least: number): string {
  let longest = least - 1;
  for (const [run] of text.matchAll(/`+/g)) longest = Math.max(longest, run.length);
  return '`'.repeat(longest + 1);
}

export function writeTitle(title: string): string {
  if (/^$|^[\s`]|[\s`]$|[\p{Cc}\p{Cs}]/u.test(title)) {
    return `\`${JSON.stringify(title).replace(/[`\p{Cc}]/gu, escapeUnit)}\`${ESCAPED_TITLE}`;
  }
  const delimiter = delimiterFor(title, 1);
  return delimiter + title + delimiter;
}

/** Parses a title; undefined if it is incomplete. The shorter of the backtick runs at its ends is the delimiter. */
export function readTitle(text: string): string | undefined {
  if (text.endsWith(`"\`${ESCAPED_TITLE}`))
    return unlessThrown(() => JSON.parse(text.slice(1, -1 - ESCAPED_TITLE.length)) as string);
  if (text === '``') return '';
  const opening = text.search(/[^`]/);
  let closing = 0;
  while (closing < opening && text.at(-1 - closing) === '`') closing++;
  return closing > 0 ? text.slice(closing, -closing) : undefined;
}

export function writeBlock(text: string, lang: string | undefined, isIndented: boolean): string {
  // An indented block cannot start or end with a blank line.
  const escaped = isIndented
    ? escapeValue(text).replace(/^\n|\n$/g, escapeUnit) || NOTHING
    : escapeValue(text);
  const isLossy = escaped !== text.replaceAll('\\', '\\\\');
  const body = isLossy ? escaped : text;
  const mark = isLossy ? `${ESCAPED_VALUE}\n` : '';
  if (isIndented) return `${mark}${mark && '\n'}${INDENT}${body.replaceAll('\n', `\n${INDENT}`)}\n`;
  const fence = delimiterFor(body, 3);
  const label = (lang ?? '').replace(/[`\p{C}]+/gu, ' ').trim();
  // Prettier formats a block as the code that its label names.
  return `${mark}${label && `${PRETTIER_IGNORE}\n`}${fence}${label}\n${body}\n${fence}\n`;
}

/** The escaped form of an empty text. */
const NOTHING = '\\';

const escapeValue = (text: string): string =>
  text
    .replaceAll('\\', '\\\\')
    .replaceAll('\r', '\\r')
    .replace(/[\0\p{Cs}]|(?<=^|\n)[<>](?=[<>]{6})/gu, escapeUnit)
    .replace(TRAILING_SPACE, escapeUnit)
    .replace(/[^\S\n]$/, escapeUnit);

export const unescapeValue = (text: string): string =>
  text === NOTHING
    ? ''
    : text.replace(/\\(?:u([\da-f]{4})|(r)|\\)/g, (_escape, code?: string, cr?: string) =>
        code ? String.fromCharCode(Number.parseInt(code, 16)) : cr ? '\r' : '\\',
      );
