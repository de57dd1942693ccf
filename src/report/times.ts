import type { HookTime, Report, TestResult } from './report.js';

/** A test or a hook, with its time. Only a hook has `calls`. */
export type Timed = HookTime | (TestResult & { calls?: undefined });

/** A hook is named unasked once it takes this share of a run, and this many milliseconds. Less is not worth mending. */
const SLOW_HOOK = { share: 0.25, duration: 1000 };

/** The slowest tests and hooks, the slowest first. */
export const slowestOf = ({ tests, hooks = [] }: Report, count: number): Timed[] =>
  [...hooks, ...tests]
    .filter(({ duration }) => duration > 0)
    .toSorted((one, other) => other.duration - one.duration)
    .slice(0, count);

/** The hook that takes a large share of the run, if one does. */
export function slowHookOf({
  hooks = [],
  tests,
  stats,
}: Report): { hook: HookTime; share: number } | undefined {
  const [hook] = hooks
    .filter(({ duration }) => duration >= SLOW_HOOK.duration)
    .toSorted((one, other) => other.duration - one.duration);
  if (!hook) return undefined;
  // The times of workers add up to more than that of the run.
  const worked = [...hooks, ...tests].reduce((sum, { duration }) => sum + duration, 0);
  const share = hook.duration / Math.max(worked, stats.duration);
  return share >= SLOW_HOOK.share ? { hook, share } : undefined;
}
