import { sortedBy } from '../../adapters/mocha/selection.js';

/**
 * Deals specs out to `count` parts: the slowest first, each to the part with the least time so far. A spec without a
 * time counts as an average one. The order of `specs` makes no difference. Empty parts, which come last, are left out.
 */
export function partition(specs: string[], count: number, times = new Map<string, number>()): string[][] {
  const names = sortedBy([...new Set(specs)], (spec) => spec);
  const known = names.flatMap((spec) => times.get(spec) ?? []);
  const average = known.reduce((sum, time) => sum + time, 0) / (known.length || 1);
  // The extra millisecond spreads specs that take no time.
  const timeOf = (spec: string): number => (times.get(spec) ?? average) + 1;
  const parts = names.slice(0, count).map(() => ({ specs: [] as string[], time: 0 }));
  for (const spec of names.toSorted((one, other) => timeOf(other) - timeOf(one))) {
    const lightest = parts.reduce((best, part) => (part.time < best.time ? part : best));
    lightest.specs.push(spec);
    lightest.time += timeOf(spec);
  }
  return parts.map((part) => part.specs);
}
