import { types } from '../../platform/builtins.js';
import type { DiffRow } from '../../report/explanation.js';
import { counted, figure, line } from '../../report/spans.js';
import { CHAI_RULE, item, type Difference } from '../../values/difference.js';
import { fingerprinter } from '../../values/fingerprint.js';
import { isComposite, keysOf, tagOf } from '../../values/reading.js';
import { valueRows } from '../../values/show/difference-rows.js';
import type { Printer } from '../../values/show/printer.js';
import { collect, showPaths } from '../../values/show/show.js';
import { similarity } from '../../values/surely-equal.js';
import { noteRow } from '../../values/text/text-diff.js';
import { differencesOf, isEqual } from '../../values/walk.js';
import { areInPlainSight, comparisonBlocks } from '../comparison.js';
import { headlineOf, hint, labelled, type CallExplainer } from '../explainer.js';
import { nearestName } from '../nearest.js';

// The assertions that compare two lists, whatever their order.

/** The most missing members for which to look for a near match. Each search scans the actual members. */
const MAX_PAIRED = 30;

const DEEP_HINT = hint(
  'Objects are compared by identity here, and equal ones are there.',
  'Did you mean to add .deep?',
);

const listOf = (value: unknown): unknown[] | undefined =>
  Array.isArray(value) || value instanceof Set ? [...(value as Iterable<unknown>)] : undefined;

export const explainMembers: CallExplainer = (call, context) => {
  const { subject, args, flags } = call;
  const [actual, expected] = [listOf(subject), listOf(args[0])];
  if (!actual || !expected) return undefined;
  const [isDeep, isPartial] = [flags['deep'] === true, flags['contains'] === true];
  const predicate = `${isPartial ? 'include' : 'have'} the given ${flags['ordered'] ? 'ordered ' : ''}members`;
  const headline = (count = '') => headlineOf(call, context, predicate, count);
  if (flags['negate']) return [headline(), labelled('it has all of', args[0], context)];
  if (flags['ordered']) {
    const start = isPartial ? actual.slice(0, expected.length) : actual;
    const compared = comparisonBlocks(start, expected, CHAI_RULE, context);
    if (compared) return [headline(compared.count), ...compared.blocks];
    return !isDeep && areInPlainSight(actual, expected) ? [headline(), DEEP_HINT] : undefined;
  }
  const found = tally(actual, expected, { isDeep, isPartial });
  const count = tallyCount(found);
  if (count === '') return undefined;
  const isOnlyIdentity =
    !isDeep &&
    tally(actual, expected, { isDeep: true, isPartial }).missing.length < found.missing.length &&
    areInPlainSight(actual, expected);
  const near = isDeep ? nearMisses(found, actual, isPartial) : [];
  const { printer } = context;
  const rows = [...showPaths(collect(near, printer.budget), printer), ...tallyRows(found, printer)];
  return [headline(`: ${count}`), { kind: 'diff', rows }, ...(isOnlyIdentity ? [DEEP_HINT] : [])];
};

/** Pairs missing objects with similar actual objects, removes the pairs from `found`, and returns their differences. */
function nearMisses(found: Tally, actual: unknown[], isPartial: boolean): Difference[] {
  const candidates = isPartial ? actual : found.extra;
  return found.missing.slice(0, MAX_PAIRED).flatMap((wanted) => {
    const twin =
      isComposite(wanted) &&
      candidates.slice(0, MAX_PAIRED ** 2).find((each) => similarity(each, wanted) >= 0.5);
    if (!twin) return [];
    found.missing.splice(found.missing.indexOf(wanted), 1);
    if (!isPartial) found.extra.splice(found.extra.indexOf(twin), 1);
    const path = { parent: undefined, step: item(actual.indexOf(twin)) };
    return [...differencesOf(twin, wanted, CHAI_RULE, path)];
  });
}

export const explainKeys: CallExplainer = (call, context) => {
  const { subject, args, flags } = call;
  if (!isComposite(subject)) return undefined;
  const isKeyed = types.isMap(subject) || types.isSet(subject);
  const actual: unknown[] = isKeyed
    ? [...subject.keys()]
    : keysOf(subject).filter((key) => Object.hasOwn(subject, key));
  const expected = isKeyed ? listed(args) : namesIn(args);
  if (expected.length === 0 || (args.length > 1 && Array.isArray(args[0]))) return undefined;
  const isAny = flags['any'] === true;
  const isPartial = isAny || flags['contains'] === true;
  const predicate = isAny ? 'have any of the given keys' : `${isPartial ? 'include' : 'have'} the given keys`;
  const headline = (count = '') => headlineOf(call, context, predicate, count);
  const found = tally(actual, expected, { isDeep: flags['deep'] === true, isPartial });
  if (flags['negate']) {
    const missing = new Set(found.missing);
    const present = expected.filter((key) => !missing.has(key));
    return [headline(), labelled('it has', present, context)];
  }
  const { printer } = context;
  const [firstHint, ...otherHints] = found.missing.slice(0, printer.budget.limits.entries).flatMap((key) => {
    const near = nearestName(key, isPartial ? actual : found.extra);
    return near === undefined ? [] : `The nearest key to ${printer.inline(key)} is ${printer.inline(near)}.`;
  });
  return [
    headline(`: ${tallyCount(found)}`),
    { kind: 'diff', rows: tallyRows(found, printer) },
    ...(isPartial ? [labelled('it has', actual, context)] : []),
    ...(firstHint ? [hint(firstHint, ...otherHints)] : []),
  ];
};

const listed = (args: unknown[]): unknown[] => (Array.isArray(args[0]) ? (args[0] as unknown[]) : args);

function namesIn(args: unknown[]): unknown[] {
  const keys = tagOf(args[0]) === 'Object' ? Object.keys(args[0] as object) : listed(args);
  return keys.map((key) => (typeof key === 'symbol' ? key : String(key)));
}

/** The differences between two lists, ignoring their order. */
interface Tally {
  missing: unknown[];
  extra: unknown[];
  /** The values that are in both lists, but a different number of times. */
  repeated: Count[];
}

interface Count {
  value: unknown;
  actual: number;
  expected: number;
}

function tally(actual: unknown[], expected: unknown[], how: { isDeep: boolean; isPartial: boolean }): Tally {
  const counts: Count[] = [];
  const identical = new Map<unknown, Count>();
  const alike = new Map<number, Count[]>();
  const fingerprint = fingerprinter();
  function countOf(value: unknown): Count {
    const hash = how.isDeep && isComposite(value) ? fingerprint(value) : undefined;
    const bucket = hash === undefined ? [] : (alike.get(hash) ?? []);
    const known = identical.get(value) ?? bucket.find((each) => isEqual(each.value, value, CHAI_RULE));
    if (known) return known;
    const count = { value, actual: 0, expected: 0 };
    counts.push(count);
    identical.set(value, count);
    bucket.push(count);
    if (hash !== undefined) alike.set(hash, bucket);
    return count;
  }
  for (const value of expected) countOf(value).expected++;
  for (const value of actual) countOf(value).actual++;
  const uneven = counts.filter((count) => count.actual !== count.expected);
  return {
    missing: uneven.filter((count) => count.actual === 0).map(({ value }) => value),
    extra: how.isPartial ? [] : uneven.filter((count) => count.expected === 0).map(({ value }) => value),
    repeated: how.isPartial ? [] : uneven.filter((count) => count.actual > 0 && count.expected > 0),
  };
}

/** Summarises a tally: "1 missing, 2 extra". */
const tallyCount = (found: Tally): string =>
  (Object.entries(found) as [string, unknown[]][])
    .filter(([, list]) => list.length > 0)
    .map(([name, list]) => `${figure(list.length)} ${name}`)
    .join(', ');

function tallyRows({ missing, extra, repeated }: Tally, printer: Printer): DiffRow[] {
  const { budget } = printer;
  function section<Item>(heading: string, items: Item[], rowsOf: (item: Item, lines: number) => DiffRow[]) {
    if (items.length === 0) return [];
    const shown = items.slice(0, budget.limits.entries);
    const rest = items.length - shown.length;
    return [
      { side: 'heading' as const, text: line(heading) },
      ...shown.flatMap((each) => rowsOf(each, budget.limits.lines / shown.length)),
      ...(rest > 0 ? [noteRow(budget.leaveOut(`… and ${figure(rest)} more`))] : []),
    ];
  }
  return [
    ...section('missing', missing, (value, lines) => valueRows('expected', printer.lines(value, '', lines))),
    ...section('extra', extra, (value, lines) => valueRows('actual', printer.lines(value, '', lines))),
    ...section('repeated', repeated, ({ value, actual, expected }) =>
      valueRows(actual > expected ? 'actual' : 'expected', [
        `${printer.inline(value)} is there ${counted(actual, 'time')}, not ${figure(expected)}`,
      ]),
    ),
  ];
}
