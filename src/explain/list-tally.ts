import { CHAI_RULE } from '../values/difference.js';
import { fingerprinter } from '../values/fingerprint.js';
import { valueRows } from '../values/show/difference-rows.js';
import type { Printer } from '../values/show/printer.js';
import { noteRow } from '../values/text/text-diff.js';
import { isComposite } from '../values/reading.js';
import { isEqual } from '../values/walk.js';
import type { DiffRow } from '../report/explanation.js';
import { counted, figure, line } from '../report/spans.js';

/** The differences between two lists, ignoring their order. */
export interface Tally {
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

export function tally(
  actual: unknown[],
  expected: unknown[],
  how: { isDeep: boolean; isPartial: boolean },
): Tally {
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
export const tallyCount = (found: Tally): string =>
  (Object.entries(found) as [string, unknown[]][])
    .filter(([, list]) => list.length > 0)
    .map(([name, list]) => `${figure(list.length)} ${name}`)
    .join(', ');

export function tallyRows({ missing, extra, repeated }: Tally, printer: Printer): DiffRow[] {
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
