import type { DiffRow } from '../../report/explanation.js';
import { counted, dim, line, plainText } from '../../report/spans.js';
import type { Budget } from '../budget.js';
import { insideOf, stepsOf, type Difference } from '../difference.js';
import { noteRow } from '../text/text-diff.js';
import { contrast } from './difference-rows.js';
import type { Printer } from './printer.js';
import { showWhole } from './whole.js';

export interface Found {
  differences: Difference[];
  /** False if the search stopped at the limit on differences. */
  isAll: boolean;
}

export function collect(all: Iterable<Difference>, { limits }: Budget): Found {
  const differences: Difference[] = [];
  for (const difference of all) {
    if (differences.length === limits.differences) return { differences, isAll: false };
    differences.push(difference);
  }
  return { differences, isAll: true };
}

export const countText = ({ differences, isAll }: Found): string =>
  `${isAll ? '' : 'over '}${counted(differences.length, 'difference')}`;

/** Draws the diff. A small value is shown whole, and a large value as a list of the paths that differ. */
export function show(actual: unknown, found: Found, printer: Printer): DiffRow[] {
  const { differences } = found;
  const whole = differences[0]?.path && showWhole(actual, differences, printer);
  return whole ?? showPaths(found, printer);
}

/** Lists each difference under its path, until the budget runs out of rows. */
export function showPaths({ differences, isAll }: Found, printer: Printer): DiffRow[] {
  const rows: DiffRow[] = [];
  let shown = 0;
  let lastHeading = '';
  for (const difference of differences) {
    const own = contrast(difference, printer, difference.path && printer.labelOf(difference.path.step));
    // Reserve a row per difference for the carets that output without colour adds.
    if (shown > 0 && rows.length + shown + own.length > printer.budget.limits.rows) break;
    const heading = headingOf(difference, printer);
    const key = plainText(heading.text);
    if (key !== lastHeading && key !== '') rows.push(heading);
    lastHeading = key;
    for (const row of own) rows.push(row);
    shown++;
  }
  if (shown < differences.length || !isAll)
    rows.push(noteRow(printer.budget.leaveOut(restText({ differences, isAll }, shown))));
  return rows;
}

export const restText = ({ differences, isAll }: Found, shown: number): string =>
  `… and ${isAll ? '' : 'over '}${counted(differences.length - shown, 'more difference')}`;

function headingOf(difference: Difference, printer: Printer): DiffRow {
  const steps = stepsOf(difference.path);
  const last = steps.at(-1);
  if (difference.kind === 'missing' && last?.kind === 'item')
    steps.splice(-1, 1, { ...last, key: last.expectedIndex });
  const path = printer.path(steps);
  const inside = insideOf(difference.path);
  const remarks = [
    ...(difference.kind === 'changed' ? [] : [difference.kind + (last?.kind === 'member' ? ' member' : '')]),
    ...(inside ? [`inside the ${inside}`] : []),
  ].join(', ');
  return { side: 'heading', text: path && remarks ? line(path, dim(` (${remarks})`)) : line(path + remarks) };
}
