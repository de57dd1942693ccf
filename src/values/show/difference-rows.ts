import type { DiffRow } from '../../report/explanation.js';
import { line } from '../../report/spans.js';
import { customTypeOf } from '../custom-types.js';
import { descriptionOf, tellingTexts } from '../description.js';
import type { Difference } from '../difference.js';
import { kindOf } from '../kinds/index.js';
import { contrastTexts, noteRow } from '../text/text-diff.js';
import { classNameOf, isComposite, tagOf } from '../reading.js';
import { remarkOn } from './nouns.js';
import type { Printer } from './printer.js';

export const valueRows = (side: DiffRow['side'], lines: string[]): DiffRow[] =>
  lines.map((text) => ({ side, text: line(text) }));

/** Returns the diff rows of one difference. `label` is printed before a missing or extra part. */
export function contrast(difference: Difference, printer: Printer, label = ''): DiffRow[] {
  if (difference.kind === 'missing') return valueRows('expected', printer.lines(difference.expected, label));
  if (difference.kind === 'extra') return valueRows('actual', printer.lines(difference.actual, label));
  const { actual, expected, note } = difference;
  const rows = closeUp(actual, expected, printer);
  if (rows.length > 0) return note ? [...rows, noteRow(note)] : rows;
  const [before, after] = [printer.lines(actual), printer.lines(expected)];
  const remark = note ?? remarkOn(actual, expected, before.join('\n') === after.join('\n'));
  return valueRows('actual', before).concat(valueRows('expected', after), remark ? noteRow(remark) : []);
}

/** Shows where two strings, descriptions or values of a kind with `contrast` differ. Other values give no rows. */
function closeUp(actual: unknown, expected: unknown, { budget }: Printer): DiffRow[] {
  if (typeof actual === 'string' && typeof expected === 'string')
    return contrastTexts(actual, expected, budget);
  try {
    if (!isComposite(actual) || !isComposite(expected) || customTypeOf(actual)?.print) return [];
    const texts = tellingTexts(descriptionOf(actual), descriptionOf(expected));
    if (texts && classNameOf(actual) === classNameOf(expected)) return contrastTexts(...texts, budget, '');
    const kind = kindOf(actual);
    const isOneKind = kind === kindOf(expected) && tagOf(actual) === tagOf(expected);
    return (isOneKind && kind.contrast?.(actual, expected, budget)) || [];
  } catch {
    // Fall back on the printer, which marks a value as unreadable.
    return [];
  }
}
