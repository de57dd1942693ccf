import { types } from '../platform/builtins.js';
import type { Block, DiffRow } from '../report/explanation.js';
import { dim, textBlock } from '../report/spans.js';
import type { Budget } from '../values/budget.js';
import { CHAI_RULE, STRICT_RULE, type Rule } from '../values/difference.js';
import { isComposite, isError } from '../values/reading.js';
import { discreetDiff } from '../values/show/discreet-diff.js';
import { DiscreetPrinter } from '../values/show/discreet-printer.js';
import { collect, countText, show, showPaths, type Found } from '../values/show/show.js';
import { differencesOf } from '../values/walk.js';
import { hint, labelled, type Context } from './explainer.js';
import { gistOf } from './gist.js';
import { saveState } from './saved-state.js';

export interface Comparison {
  /** The headline's suffix, such as ": 2 differences". It is empty if the values differ only at the top level. */
  count: string;
  blocks: Block[];
}

/** Diffs two values under a rule. Returns undefined if the rule finds them equal. */
export function comparisonBlocks(
  actual: unknown,
  expected: unknown,
  rule: Rule,
  context: Context,
): Comparison | undefined {
  const found = collect(differencesOf(actual, expected, rule), context.printer.budget);
  if (found.differences.length === 0) return undefined;
  const count = found.differences.some(({ path }) => path) ? `: ${countText(found)}` : '';
  return { count, blocks: diffBlocks(actual, expected, found, context) };
}

/** Draws the differences that were found. Two strings that hold JSON are diffed by path, and not as text. */
export function diffBlocks(
  actual: unknown,
  expected: unknown,
  found: Found,
  context: Context,
  notes: DiffRow[] = [],
): Block[] {
  const { printer, showDiff } = context;
  const json = showDiff ? jsonDifferences(actual, expected, printer.budget) : undefined;
  if (json && json.differences.length > 0) {
    const rows = discreetDiff(json, new DiscreetPrinter(printer.budget));
    return [textBlock(`read as JSON: ${countText(json)}`), { kind: 'diff', rows, gist: gistOf(json) }];
  }
  const diff: Block = {
    kind: 'diff',
    rows: [...show(actual, found, printer), ...notes],
    gist: gistOf(found),
  };
  const remark = 'As JSON they are equal: only the spacing, the spelling or the order of keys differs.';
  return json ? [diff, textBlock(dim(remark))] : [diff];
}

/** Draws differences by their paths, for an assertion about some parts of a value. */
export const pathsBlock = (found: Found, { printer }: Context): Block => ({
  kind: 'diff',
  rows: showPaths(found, printer),
  gist: gistOf(found),
});

/** Shows two values in which no difference was found. `reason` is shown only if they surely hide no state. */
export function likenessBlocks(actual: unknown, expected: unknown, reason: Block, context: Context): Block[] {
  if (areInPlainSight(actual, expected)) return [labelled('both are', actual, context), reason];
  const caveat = hint('They are two objects, which may differ in state that they keep private.');
  return [labelled('actual', actual, context), labelled('expected', expected, context), caveat];
}

/** Diffs two values that an assertion found unequal. If `rule` finds no difference, the strict rule is tried. */
export function anyComparison(
  actual: unknown,
  expected: unknown,
  rule: Rule,
  context: Context,
): Comparison | undefined {
  const found = comparisonBlocks(actual, expected, rule, context);
  return found || !isComposite(actual) ? found : comparisonBlocks(actual, expected, STRICT_RULE, context);
}

/** Parsing could round a number with this many digits, or with such an exponent. A text that has one stays text. */
const INEXACT_NUMBER = /[:,[]\s*-?(?:[\d.]{17}|\d{16}|[\d.]+e[+-]?\d{3})/i;

function parsed(text: unknown): unknown {
  if (typeof text !== 'string' || !/^\s*[[{]/.test(text) || INEXACT_NUMBER.test(text)) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The differences by path between two strings that hold JSON. Returns undefined for any other values. */
function jsonDifferences(actual: unknown, expected: unknown, budget: Budget): Found | undefined {
  const one = parsed(actual);
  const other = one && parsed(expected);
  return other ? collect(differencesOf(one, other, CHAI_RULE), budget) : undefined;
}

/** The most values to inspect. We assume that anything larger may hide state. */
const MAX_VALUES = 100_000;

/** The built-in classes whose whole state a comparison reads. */
const OPEN_BUILTINS =
  /^function (?:Object|\w*Array|ArrayBuffer|DataView|Map|Set|Date|RegExp|\w*Error|Number|String|Boolean)\(/;

/** Matches code that uses a `#private` field, or passes `this` to a function, as a compiled private field does. */
const PRIVATE_ACCESS = /[\s.{;]#[a-z_$]|\(this[,)]/i;

/** Whether a comparison sees all of these values' state. Only then does finding no difference prove them alike. */
export function areInPlainSight(...values: unknown[]): boolean {
  const { contents, isWhole } = saveState(values, MAX_VALUES);
  const objects = [...contents.keys()];
  const prototypes = new Set(objects.filter((each) => !types.isTypedArray(each)).map(prototypeOf));
  const hasProxy = [values, ...contents.values()].some((parts) => parts.some(types.isProxy));
  return isWhole && !hasProxy && objects.every(hasOnlyOpenFields) && [...prototypes].every(isOpenClass);
}

const prototypeOf = (value: object): unknown => Object.getPrototypeOf(value);

function hasOnlyOpenFields(value: object): boolean {
  const hasBuiltinFields =
    Array.isArray(value) || ArrayBuffer.isView(value) || isError(value) || types.isRegExp(value);
  return hasBuiltinFields || Reflect.ownKeys(value).length === Object.keys(value).length;
}

function isOpenClass(prototype: unknown): boolean {
  if (!isComposite(prototype)) return true;
  const members = Object.getOwnPropertyDescriptors(prototype);
  const source = codeOf(Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value);
  if (source.includes('[native code]')) return OPEN_BUILTINS.test(source);
  const hides = Object.values(members).some(
    (member) => 'get' in member || PRIVATE_ACCESS.test(codeOf(member.value)),
  );
  return !hides && isOpenClass(prototypeOf(prototype));
}

const codeOf = (value: unknown): string =>
  typeof value === 'function' ? Function.prototype.toString.call(value) : '';
