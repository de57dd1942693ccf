import { types } from '../../platform/builtins.js';
import { figure } from '../../report/spans.js';
import type { Kind } from './kind.js';

const UNITS = { d: 86_400_000, h: 3_600_000, min: 60_000, s: 1000, ms: 1 };

/** Describes how far the actual time is from the expected time: "1 h 30 min later". */
export function gapText(milliseconds: number): string {
  let rest = Math.abs(milliseconds);
  const parts = Object.entries(UNITS).flatMap(([unit, size]) => {
    const count = Math.floor(rest / size);
    rest -= count * size;
    return count > 0 ? [`${figure(count)} ${unit}`] : [];
  });
  return parts.length === 0
    ? 'the same instant'
    : `${parts.join(' ')} ${milliseconds > 0 ? 'later' : 'earlier'}`;
}

export const dates: Kind<Date> = {
  is: types.isDate,
  shape: (date) => (Number.isNaN(date.getTime()) ? 'Invalid Date' : date.toISOString()),
  *compare(actual, expected, walk) {
    const gap = actual.getTime() - expected.getTime();
    if (Object.is(actual.getTime(), expected.getTime())) return;
    yield walk.changed(Number.isNaN(gap) ? undefined : `actual is ${gapText(gap)}`);
  },
};
