import { spelled } from '../../options/advice.js';
import type { DiffRow } from '../../report/explanation.js';
import { stepsOf, type Difference } from '../difference.js';
import { Placeholder } from '../reading.js';
import { HIDDEN } from '../secrets.js';
import { isSecretStep, type DiscreetPrinter } from './discreet-printer.js';
import { restText, showPaths, type Found } from './show.js';
import { noteRow } from '../text/text-diff.js';

/** The most differences to draw, unless `maxDiffSize` is 0. Each takes three or four lines. */
const MAX_DRAWN = 4;

/** Draws differences by their paths. For a secret, it shows that the values differ but not the values. */
export function discreetDiff(found: Found, printer: DiscreetPrinter): DiffRow[] {
  const { differences } = found;
  const drawn = printer.budget.limits.rows === Infinity ? differences : differences.slice(0, MAX_DRAWN);
  const discreet = drawn.map((difference): Difference => {
    const isSecret = stepsOf(difference.path).some((step) => isSecretStep(step));
    const side = (value: unknown): unknown => {
      if (isSecret) return printer.hide(value);
      if (typeof value === 'string') return printer.clean(value);
      // A URL or an element is diffed as text, which would bypass the printer and show a secret in it.
      return printer.inline(value).includes(HIDDEN) ? new Placeholder(printer.inline(value)) : value;
    };
    if (difference.kind === 'missing') return { ...difference, expected: side(difference.expected) };
    if (difference.kind === 'extra') return { ...difference, actual: side(difference.actual) };
    const [actual, expected] = [side(difference.actual), side(difference.expected)];
    if (actual === difference.actual && expected === difference.expected) return difference;
    const [before, after] = [actual, expected].map((each) => new Placeholder(printer.inline(each)));
    return {
      ...difference,
      actual: before,
      expected: after,
      note: before?.text === after?.text ? 'the hidden parts differ' : '',
    };
  });
  const rows = showPaths({ differences: discreet, isAll: true }, printer);
  if (drawn.length === differences.length) return rows;
  return [...rows, noteRow(`${restText(found, drawn.length)}: ${spelled('maxDiffSize', 0)} shows all`)];
}
