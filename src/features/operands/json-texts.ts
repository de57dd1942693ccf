import { textOf } from '../../platform/safe-reads.js';
import type { Failure } from '../../report/explanation.js';
import { dim, textBlock } from '../../report/spans.js';
import { CHAI_RULE } from '../../values/difference.js';
import type { DiscreetPrinter } from '../../values/show/discreet-printer.js';
import { collect, countText } from '../../values/show/show.js';
import { differencesOf } from '../../values/walk.js';
import { discreetDiff } from './discreet-diff.js';
import { dropCutRemark } from './headlines.js';

/** Parsing could round a number with this many digits, or with such an exponent. A text that has one stays text. */
const INEXACT_NUMBER = /[:,[]\s*-?(?:[\d.]{17}|\d{16}|[\d.]+e[+-]?\d{3})/i;

function parsed(text: string | undefined): unknown {
  if (text === undefined || !/^\s*[[{]/.test(text) || INEXACT_NUMBER.test(text)) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Where two unequal strings both hold JSON, replaces their diff as text with a diff by path. */
export function diffJsonTexts(
  { explanation }: Failure,
  thrown: unknown,
  newPrinter: () => DiscreetPrinter,
): void {
  const at = explanation.findIndex(({ kind }) => kind === 'diff');
  const actual = at < 0 ? undefined : parsed(textOf(thrown, 'actual'));
  const expected = actual && parsed(textOf(thrown, 'expected'));
  if (!expected) return;
  const printer = newPrinter();
  const found = collect(differencesOf(actual, expected, CHAI_RULE), printer.budget);
  if (found.differences.length === 0) {
    const remark = textBlock(
      dim('As JSON they are equal: only the spacing, the spelling or the order of keys differs.'),
    );
    explanation.splice(at + 1, 0, remark);
    return;
  }
  explanation.splice(at, 1, textBlock(`read as JSON: ${countText(found)}`), discreetDiff(found, printer));
  dropCutRemark(explanation);
}
