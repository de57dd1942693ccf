import { types } from '../../platform/builtins.js';
import { figure } from '../../report/spans.js';
import { insideOf, stepsOf, type Difference } from '../difference.js';
import { changedStretch } from '../text/words.js';
import type { Printer } from './printer.js';
import { partsOf, treeOf, type Branch } from './branches.js';

/** A container with more parts than this shows only those that differ. */
const MAX_UNCHANGED = 8;
/** A difference deeper than this is listed by its path, as is one inside an object that describes itself. */
const MAX_DEPTH = 8;

/** Prints the actual value with a comment on each difference. It goes in the error's message, for any reporter. */
export function annotate(actual: unknown, differences: Difference[], printer: Printer): string[] {
  const { budget } = printer;
  const shown = differences.slice(0, budget.limits.lines);
  const isDeep = ({ path }: Difference): boolean =>
    stepsOf(path).length > MAX_DEPTH || insideOf(path) !== undefined;
  const shallow = shown.filter((each) => !isDeep(each));
  const lines =
    shallow.length > 0 ? branchLines(actual, treeOf(shallow), { label: '', end: '' }, printer) : [];
  for (const each of shown.filter(isDeep)) {
    lines.push(commented(each, { label: `${printer.path(stepsOf(each.path))}: `, end: '' }, printer));
  }
  return shown.length < differences.length ? [...lines, '// … and more differences'] : lines;
}

interface Place {
  label: string;
  end: string;
}

function branchLines(value: unknown, branch: Branch, place: Place, printer: Printer): string[] {
  if (branch.branches.length === 0) return branch.differences.map((each) => commented(each, place, printer));
  const found = printer.shapeOf(value);
  const shape = typeof found === 'string' ? { open: `${found} {`, close: '}', size: 0, entries: [] } : found;
  const isLarge = shape.size > MAX_UNCHANGED;
  const parts = [...partsOf(shape, branch)].filter((part) => part.branch ?? !isLarge);
  const inner = parts.flatMap(({ step, value: part, branch: below }, index) => {
    const label = isLarge && step.kind === 'item' ? `[${step.key}]: ` : printer.labelOf(step);
    const end = index < parts.length - 1 ? ',' : '';
    return below ? branchLines(part, below, { label, end }, printer) : [label + printer.inline(part) + end];
  });
  if (isLarge) inner.push(`// … of ${figure(shape.size)} in all`);
  return [place.label + shape.open, ...inner.map((text) => `  ${text}`), shape.close + place.end];
}

function commented(difference: Difference, { label, end }: Place, printer: Printer): string {
  if (difference.kind === 'missing') return `// missing ${label}${printer.inline(difference.expected)}`;
  if (difference.kind === 'extra')
    return `${label}${printer.inline(difference.actual)}${end} // should be removed`;
  const [actual, expected] = nearChange(difference.actual, difference.expected, printer);
  const verb = types.isRegExp(difference.expected) && !types.isRegExp(difference.actual) ? 'match' : 'equal';
  return `${label}${printer.inline(actual)}${end} // should ${verb} ${printer.inline(expected)}`;
}

/** Drops the start of two long strings, so that their first difference survives when the printer cuts them. */
function nearChange(actual: unknown, expected: unknown, { budget }: Printer): unknown[] {
  if (typeof actual !== 'string' || typeof expected !== 'string') return [actual, expected];
  const { start } = changedStretch(actual, expected).actual;
  const isCut =
    start > budget.limits.width / 2 && Math.max(actual.length, expected.length) > budget.limits.width;
  return [actual, expected].map((text) => (isCut ? `…${text.slice(start - 10)}` : text));
}
