import { perRun } from '../platform/process-state.js';
import { withoutIndexes } from '../report/causes.js';
import type { Gist } from '../report/explanation.js';
import { wholeOf, withoutCommonEnds } from '../values/align.js';
import { stepsOf, type Difference, type Step } from '../values/difference.js';
import { isComposite, withArticle } from '../values/reading.js';
import { isSecretName } from '../values/secrets.js';
import { Budget } from '../values/budget.js';
import { DiscreetPrinter } from '../values/show/discreet-printer.js';
import { Printer } from '../values/show/printer.js';
import type { Found } from '../values/show/show.js';

/** The most kinds of difference that one line can name. */
const MAX_KINDS = 3;

/** The longest piece of a text to quote, and the longest text to search for it. */
const MAX_PIECE = 60;
const MAX_TEXT = 100_000;

/** Each gist without its secrets. The search is slow, and the failures of one cause share their gist. */
const cleaned = perRun(() => new Map<string, string>());

/** Says in one line where and how two values differ, so that failures can be grouped. It covers all differences, or none. */
export function gistOf({ differences, isAll }: Found): Gist | undefined {
  // What this printer leaves out is not missing from the diff, so it has its own budget.
  const printer = new Printer(new Budget());
  // It reads the environment's secrets once for all the texts.
  const secrets = new DiscreetPrinter(printer.budget);
  const kinds = new Map<string, string>();
  const endings = new Set<string>();
  let isVague = true;
  for (const difference of differences) {
    const steps = stepsOf(difference.path);
    const names = steps.filter(isField).map(({ key }) => String(key));
    const quoted = difference.kind === 'changed' && textManner(difference, printer, secrets);
    const manner = quoted || mannerOf(difference);
    if (!manner || (quoted && names.some(isSecretName))) return undefined;
    const textFrom = (start: number): string =>
      `${printer.path(steps.slice(start)).replace(/^(?=[^.[])/, '.') || 'the value'} ${manner}`;
    const text = textFrom(0);
    const fields = steps.flatMap((step, at) => (isField(step) ? at : []));
    endings.add(withoutIndexes(textFrom(fields.at(-2) ?? 0)));
    const kind = withoutIndexes(text);
    kinds.set(kind, kinds.has(kind) ? kind : text);
    if (kinds.size > MAX_KINDS) return undefined;
    if (quoted || names.length > 0) isVague = false;
  }
  const joined = (texts: Iterable<string>): string => {
    const text = [...texts].join('; ');
    return cleaned().get(text) ?? (cleaned().set(text, secrets.clean(text)).get(text) as string);
  };
  return isAll ? { text: joined(kinds.values()), ending: joined(endings), isVague } : undefined;
}

const isField = ({ kind, key }: Step): boolean => kind !== 'item' && typeof key === 'string';

function mannerOf(difference: Difference): string | undefined {
  if (difference.kind !== 'changed')
    return difference.path?.step.kind === 'member'
      ? `has a member ${difference.kind}`
      : `is ${difference.kind}`;
  const { actual, expected } = difference;
  if (actual === undefined || actual === null || typeof actual === 'boolean' || Number.isNaN(actual))
    return `is ${String(actual)}`;
  if (typeof actual === 'number' && typeof expected === 'number') {
    const gap = Number(Math.abs(actual - expected).toPrecision(10));
    return gap > 0 && gap < Infinity ? `is ${gap} too ${actual < expected ? 'low' : 'high'}` : undefined;
  }
  const [is, wanted] = [typeOf(actual), typeOf(expected)];
  return is === wanted ? undefined : `is ${is}, not ${wanted}`;
}

function typeOf(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  return withArticle(isComposite(value) && Array.isArray(value) ? 'array' : typeof value);
}

/** Quotes the words in which two texts differ, if they differ in one short piece or by one repeated swap. */
function textManner(
  { actual, expected }: Record<'actual' | 'expected', unknown>,
  printer: Printer,
  secrets: DiscreetPrinter,
): string | undefined {
  if (typeof actual !== 'string' || typeof expected !== 'string') return undefined;
  if (actual.length + expected.length > MAX_TEXT) return undefined;
  if (actual === '') return 'is empty';
  // A piece of a secret would not be known for one.
  if (secrets.clean(actual + ' ' + expected) !== actual + ' ' + expected) return undefined;
  const [has, wanted] = changedPieces(wordsOf(actual), wordsOf(expected));
  if (has.length > MAX_PIECE || wanted.length > MAX_PIECE || has === wanted) return undefined;
  if (has === '') return `lacks ${printer.inline(wanted)}`;
  if (wanted === '') return `has an extra ${printer.inline(has)}`;
  return `has ${printer.inline(has)} in place of ${printer.inline(wanted)}`;
}

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}]+|[^]/gu) ?? [];

function changedPieces(actual: string[], expected: string[]): [string, string] {
  const swaps = actual.flatMap((word, at): [string, string][] =>
    word === expected[at] ? [] : [[word, expected[at] ?? '']],
  );
  const [swap] = swaps;
  if (swap && actual.length === expected.length && swaps.every(([a, b]) => a === swap[0] && b === swap[1]))
    return swap;
  const middle = withoutCommonEnds(wholeOf(actual, expected), (a, e) => actual[a] === expected[e]);
  return [
    actual.slice(middle.actual, middle.actualEnd).join(''),
    expected.slice(middle.expected, middle.expectedEnd).join(''),
  ];
}
