import { escapeCharacter } from '../../platform/safe-text.js';

// Patterns with Unicode properties take milliseconds to compile, so they stay strings until a text needs them.

/** Matches a character that is invisible or looks like a space, other than the space itself. */
const INVISIBLE = String.raw`[\p{C}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}\u2800]|(?! )\p{Zs}`;

const has = (text: string, pattern: string): boolean => new RegExp(pattern, 'u').test(text);

const isInvisible = (character: string): boolean => has(character, INVISIBLE);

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

const NAMES: Record<string, string> = {
  '\t': 'tab',
  '\r': 'carriage return',
  '\x1B': 'escape',
  '\u00A0': 'no-break space',
  '\u00AD': 'soft hyphen',
  '\u200B': 'zero-width space',
  '\u200C': 'zero-width non-joiner',
  '\u200D': 'zero-width joiner',
  '\u200E': 'left-to-right mark',
  '\u200F': 'right-to-left mark',
  '\u2009': 'thin space',
  '\u202F': 'narrow no-break space',
  '\uFE0F': 'emoji variation selector',
  '\uFEFF': 'byte-order mark',
};

/** The most characters that a hint names, to keep the hint short. */
const MAX_NAMED = 3;
/** The most characters of a change to examine, since each character is tested against several patterns. */
const MAX_EXAMINED = 200;

const codePointOf = (character: string): string =>
  `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;

/** Describes a character that is invisible or looks like text on the other side. Others give undefined. */
function describeConfusable(character: string, other: string): string | undefined {
  if (/[ -~\n]/.test(character)) return undefined;
  if (isInvisible(character)) return NAMES[character] ?? 'invisible';
  if (has(character, String.raw`\p{M}`)) return 'combining mark';
  if (
    has(character, String.raw`[\p{Pd}\p{Pi}\p{Pf}\u2212\u02BC\u2032]`) ||
    (character.normalize('NFKC') !== character && other.includes(character.normalize('NFKC')))
  ) {
    return character;
  }
  if (!/[a-z]/i.test(other)) return undefined;
  if (has(character, String.raw`\p{Script=Cyrillic}`)) return `Cyrillic ${character}`;
  return has(character, String.raw`\p{Script=Greek}`) ? `Greek ${character}` : undefined;
}

function confusablesIn(side: string, text: string, other: string): string[] {
  const named = [...new Set(text)].flatMap((character) => {
    const description = other.includes(character) ? undefined : describeConfusable(character, other);
    return description ? [`${codePointOf(character)} (${description})`] : [];
  });
  return named.length > 0 ? [`${side} has ${named.slice(0, MAX_NAMED).join(', ')}`] : [];
}

/** Returns hints that explain why two different pieces of text look alike. */
export function hintsFor(actualChange: string, expectedChange: string): string[] {
  const [actual, expected] = [actualChange.slice(0, MAX_EXAMINED), expectedChange.slice(0, MAX_EXAMINED)];
  if (!/[^ -~]/.test(actual + expected)) return [];
  const hints = [
    ...confusablesIn('actual', actual, expected),
    ...confusablesIn('expected', expected, actual),
  ];
  if (actual !== expected && actual.normalize() === expected.normalize()) {
    hints.push('the same text in two Unicode forms: normalize() both sides');
  }
  return hints;
}
