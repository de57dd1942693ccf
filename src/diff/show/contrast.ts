import type { DiffRow } from '../../report/explanation.js';
import { line } from '../../report/spans.js';
import { customTypeOf } from '../custom-types.js';
import type { Difference } from '../difference.js';
import { kindOf } from '../kinds/index.js';
import { contrastTexts, noteRow } from '../text/contrast.js';
import { isComposite, tagOf } from '../values.js';
import { remarkOn } from './nouns.js';
import type { Printer } from './printer.js';

export const valueRows = (side: DiffRow['side'], lines: string[]): DiffRow[] =>
  lines.map((text) => ({ side, text: line(text) }));

/** The rows of one difference. `label` is the key of a part that only one side has. */
export function contrast(difference: Difference, printer: Printer, label = ''): DiffRow[] {
  if (difference.kind === 'missing') return valueRows('expected', printer.lines(difference.expected, label));
  if (difference.kind === 'extra') return valueRows('actual', printer.lines(difference.actual, label));
  const { actual, expected, note } = difference;
  const rows = closeUp(actual, expected, printer);
  if (rows.length > 0) return note ? [...rows, noteRow(note)] : rows;
  const [before, after] = [printer.lines(actual), printer.lines(expected)];
  const remark = note ?? remarkOn(actual, expected, before.join('\n') === after.join('\n'));
  return [
    ...valueRows('actual', before),
    ...valueRows('expected', after),
    ...(remark ? [noteRow(remark)] : []),
  ];
}

/** The place within two values of one kind at which they differ, for the kinds that can show it. */
function closeUp(actual: unknown, expected: unknown, { budget }: Printer): DiffRow[] {
  if (typeof actual === 'string' && typeof expected === 'string')
    return contrastTexts(actual, expected, budget);
  try {
    if (!isComposite(actual) || !isComposite(expected) || customTypeOf(actual)?.print) return [];
    const kind = kindOf(actual);
    const isOneKind = kind === kindOf(expected) && tagOf(actual) === tagOf(expected);
    return (isOneKind && kind.contrast?.(actual, expected, budget)) || [];
  } catch {
    // The printer says what is unreadable.
    return [];
  }
}
