import type { DiffRow } from '../../report/explanation.js';
import { counted, dim, line, plainText } from '../../report/spans.js';
import { insideOf, stepsOf, type Difference, type Step } from '../difference.js';
import { contrast } from './difference-rows.js';
import { isIdentifier, type Printer } from './printer.js';

/** The steps to keep at each end of a path that is too long to print. */
const PATH_END = 4;

function stepText(step: Step, printer: Printer): string {
  switch (step.kind) {
    case 'field':
      if (typeof step.key === 'string' && isIdentifier(step.key))
        return `.${printer.labelOf(step).slice(0, -2)}`;
      return `[${printer.inline(step.key)}]`;
    case 'item':
      return `[${step.key}]`;
    case 'entry':
      return `.get(${printer.inline(step.key)})`;
    case 'member':
      return '';
  }
}

export function pathText(steps: Step[], printer: Printer): string {
  const join = (some: Step[]): string => some.map((step) => stepText(step, printer)).join('');
  const { budget } = printer;
  const skipped = steps.length - 2 * PATH_END;
  const text =
    skipped <= 0 || steps.length <= budget.limits.lines
      ? join(steps)
      : `${join(steps.slice(0, PATH_END))} ${budget.leaveOut(`… ${counted(skipped, 'level')} …`)} ${join(steps.slice(-PATH_END))}`;
  return text.replace(/^\.(?!get\()/, '');
}

function headingOf(difference: Difference, printer: Printer): DiffRow {
  const steps = stepsOf(difference.path);
  const last = steps.at(-1);
  if (difference.kind === 'missing' && last?.kind === 'item')
    steps.splice(-1, 1, { ...last, key: last.expectedIndex });
  const path = pathText(steps, printer);
  const inside = insideOf(difference.path);
  const remarks = [
    ...(difference.kind === 'changed' ? [] : [difference.kind + (last?.kind === 'member' ? ' member' : '')]),
    ...(inside ? [`inside the ${inside}`] : []),
  ].join(', ');
  return { side: 'heading', text: path && remarks ? line(path, dim(` (${remarks})`)) : line(path + remarks) };
}

/** Lists each difference under its path, until the budget runs out of rows. */
export function showByPaths(differences: Difference[], printer: Printer): { rows: DiffRow[]; shown: number } {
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
  return { rows, shown };
}
