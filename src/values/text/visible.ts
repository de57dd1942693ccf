import { escapeCharacter } from '../../platform/safe-text.js';

// Patterns with Unicode properties take milliseconds to compile, so they stay strings until a text needs them.

/** Matches a character that is invisible or looks like a space, other than the space itself. */
const INVISIBLE = String.raw`[\p{C}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}\u2800]|(?! )\p{Zs}`;

export const has = (text: string, pattern: string): boolean => new RegExp(pattern, 'u').test(text);

export const isInvisible = (character: string): boolean => has(character, INVISIBLE);

/** Escapes invisible characters. The joiners inside an emoji are kept, because they are part of the picture. */
export function visible(text: string, quote = ''): string {
  const escaped = quote ? text.replace(/[\\']/g, '\\$&') : text;
  // oxlint-disable-next-line no-control-regex
  if (!/[^\x00-\x7F]/.test(text)) return escaped.replace(/[^ -~]/g, escapeCharacter);
  if (!isInvisible(text)) return escaped;
  return escaped.replace(
    new RegExp(String.raw`(\p{RGI_Emoji})|${INVISIBLE}`, 'gv'),
    (found, emoji?: string) => emoji ?? escapeCharacter(found),
  );
}
