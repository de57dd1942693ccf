import { escapeCharacter } from '../../platform/safe-text.js';

// Patterns of Unicode properties take milliseconds to build, so they are built when a text first needs them.

/** What has no shape of its own, or the shape of a space. */
const INVISIBLE = String.raw`[\p{C}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}\u2800]|(?! )\p{Zs}`;

export const has = (text: string, pattern: string): boolean => new RegExp(pattern, 'u').test(text);

export const isInvisible = (character: string): boolean => has(character, INVISIBLE);

/** Spells out what the eye cannot see. The joiners inside an emoji are part of its picture, and stay. */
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
