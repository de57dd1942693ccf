import { isOurHook, titlePathOfHook, type Hook } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { reportPath } from '../../platform/paths.js';

/** Sums the calls of each hook. Mocha has timed each of them, so we read no clock. */
export function timeHooks(run: Run): void {
  const times = new Map<Hook, { calls: number; duration: number }>();
  function add(hook: Hook): void {
    // Our own hook loads Chai, which the user can do nothing about.
    if (isOurHook(hook)) return;
    const time = times.get(hook) ?? { calls: 0, duration: 0 };
    if (time.calls++ === 0) times.set(hook, time);
    // A test may have turned the clock back.
    if (hook.duration && hook.duration > 0) time.duration += hook.duration;
  }
  run.moments.hookPasses.on(add);
  run.moments.hookFails.on((runnable) => runnable.type === 'hook' && add(runnable as Hook));
  run.atFinish('gather', () => {
    // A hook outside any suite may run in other workers too, so its calls count even where they took no time.
    const hooks = [...times]
      .filter(([hook, { duration }]) => duration > 0 || hook.parent?.root)
      .map(([hook, time]) => ({
        titlePath: titlePathOfHook(hook),
        file: hook.parent?.root ? '' : reportPath(hook.file ?? ''),
        ...time,
      }));
    if (hooks.length > 0) run.events.emit({ kind: 'hook-times', hooks });
  });
}
