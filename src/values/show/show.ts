import type { DiffRow } from '../../report/explanation.js';
import { counted } from '../../report/spans.js';
import type { Budget } from '../budget.js';
import type { Difference } from '../difference.js';
import { noteRow } from '../text/text-diff.js';
import { showByPaths } from './by-paths.js';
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

export function showPaths({ differences, isAll }: Found, printer: Printer): DiffRow[] {
  const { rows, shown } = showByPaths(differences, printer);
  const rest = differences.length - shown;
  if (rest === 0 && isAll) return rows;
  return [
    ...rows,
    noteRow(printer.budget.leaveOut(`… and ${isAll ? '' : 'over '}${counted(rest, 'more difference')}`)),
  ];
}
