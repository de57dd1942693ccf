import type { DiffRow } from '../../report/explanation.js';
import { line, plainText } from '../../report/spans.js';
import { LAYOUT_WIDTH } from '../budget.js';
import { field, insideOf, type Difference, type Step } from '../difference.js';
import { contrast } from './difference-rows.js';
import type { Printer } from './printer.js';
import { partsOf, treeOf, type Part } from './branches.js';

/** A value that takes more rows than this is easier to read by its paths. */
const MAX_ROWS = 24;
/** The most unchanged rows to show. More would bury the changes. */
const MAX_UNCHANGED = 14;

/** Prints the whole actual value with its changed lines marked. Returns undefined if the value is too large. */
export function showWhole(
  actual: unknown,
  differences: Difference[],
  printer: Printer,
): DiffRow[] | undefined {
  const most = Math.min(MAX_ROWS, printer.budget.limits.rows);
  const rows: DiffRow[] = [];
  let unchanged = 0;
  const add = (text: string): boolean =>
    rows.push({ side: 'both', text: line(text) }) <= most && ++unchanged <= MAX_UNCHANGED;

  const prefixOf = (step: Step | undefined, indent: string): string =>
    step ? indent + printer.labelOf(step) : indent;

  function addDifference(difference: Difference, step: Step | undefined, indent: string): boolean {
    const prefix = prefixOf(step, indent);
    const shown = contrast(difference, printer);
    const sides = shown.filter(({ side }) => side !== 'note');
    const isOneLineEach =
      sides.length === (difference.kind === 'changed' ? 2 : 1) && shown[0]?.side !== 'note';
    if (!isOneLineEach || sides.some(({ text }) => prefix.length + plainText(text).length > LAYOUT_WIDTH + 2))
      return false;
    // We know only of the actual value that it inherits a field.
    const expectedPrefix = step?.kind === 'field' ? prefixOf(field(step.key), indent) : prefix;
    for (const { side, text } of shown) {
      const start = side === 'expected' ? expectedPrefix : prefix;
      rows.push({ side, text: side === 'note' ? line(indent, text) : line(start, text, ',') });
    }
    return rows.length <= most;
  }

  function addValue({ step, value, branch }: Partial<Part>, indent: string): boolean {
    if (branch?.differences.length)
      return (
        branch.branches.length === 0 && branch.differences.every((each) => addDifference(each, step, indent))
      );
    const prefix = prefixOf(step, indent);
    const end = indent ? ',' : '';
    const text = branch ? undefined : printer.whole(value, LAYOUT_WIDTH - prefix.length);
    if (text !== undefined) return add(prefix + text + end);
    const shape = printer.shapeOf(value);
    if (typeof shape === 'string' || shape.size > most || !add(prefix + shape.open)) return false;
    // Each part without a difference takes a row at least. If those cannot fit, we give up before printing them.
    const equalParts = shape.size - (branch?.branches.length ?? 0);
    if (unchanged + equalParts > MAX_UNCHANGED) return false;
    for (const part of partsOf(shape, branch ?? treeOf([]))) {
      if (!addValue(part, `${indent}  `)) return false;
    }
    return add(indent + shape.close + end);
  }

  // An object that is printed by its description shows no fields, so a difference in them cannot be marked.
  if (differences.length > most || differences.some(({ path }) => insideOf(path))) return undefined;
  return printer.budget.draft(() =>
    addValue({ value: actual, branch: treeOf(differences) }, '') ? rows : undefined,
  );
}
