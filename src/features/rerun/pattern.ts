import { escapedForRegExp } from '../../adapters/mocha/selection.js';
import { host } from '../../platform/host.js';

/** Characters that a shell interprets inside quotes, or that may not survive copying. They become regex escapes. */
const UNPASTABLE = host.isWindows ? /\\[\\$]|["%!`“”„\p{C}]|[^ \P{Z}]/gu : /\\\\|['\p{C}]|[^ \P{Z}]/gu;

const escapeUnits = (text: string): string =>
  text.replace(/\\?([^])/g, (_whole, unit: string) => {
    const hex = unit.charCodeAt(0).toString(16);
    return hex.length > 2 ? `\\u${hex.padStart(4, '0')}` : `\\x${hex.padStart(2, '0')}`;
  });

/** The pattern for `--grep` that matches a test's full title, or the start of the full titles in a suite. */
export const patternFor = (titles: string[], isSuite: boolean): string =>
  `^${escapedForRegExp(titles.join(' ')).replace(UNPASTABLE, escapeUnits)}${isSuite ? ' ' : '$'}`;
