import { escapeCharacter } from '../../platform/safe-text.js';

/** What has no shape of its own, or the shape of a space. */
const INVISIBLE = /[\p{C}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}\u2800]|(?! )\p{Zs}/u;
const EMOJI_OR_INVISIBLE = new RegExp(`(\\p{RGI_Emoji})|${INVISIBLE.source}`, 'gv');

export const isInvisible = (character: string): boolean => INVISIBLE.test(character);

/** Spells out what the eye cannot see. The joiners inside an emoji are part of its picture, and stay. */
export function visible(text: string, quote = ''): string {
  const escaped = quote ? text.replace(/[\\']/g, '\\$&') : text;
  // oxlint-disable-next-line no-control-regex
  if (!/[^\x00-\x7F]/.test(text)) return escaped.replace(/[^ -~]/g, escapeCharacter);
  if (!isInvisible(text)) return escaped;
  return escaped.replace(EMOJI_OR_INVISIBLE, (found, emoji?: string) => emoji ?? escapeCharacter(found));
}
