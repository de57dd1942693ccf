import { complain } from '../../platform/host.js';
import { isObject } from '../../platform/safe-reads.js';
import { hasOurHook, launches, watchLaunches } from './launches.js';
import { OUR_HOOK, type HookContext, type Suite } from './mocha-internals.js';
import type { Run } from './run.js';
import { latestRunOf, runOf } from './runs.js';

/**
 * Returns the root hooks. There is only one, since a hook for each test would cost it two more turns of the event
 * loop. `start` is called for each run that has the hook, perhaps twice, and `beforeTests` as the hook runs.
 */
export function rootHooks(
  start: (run: Run) => void,
  beforeTests: (run: Run) => Promise<void>,
): { beforeAll: () => Promise<void> } {
  const latest = new WeakMap<Suite, () => Run>();
  watchLaunches(true);
  launches.onRunner.push((mocha, runner) => {
    const { suite, options } = mocha;
    // A spec may add the hook later, with `before(mochaHooks.beforeAll)`.
    if (isObject(suite)) latest.set(suite, () => runOf(runner, options));
    try {
      if (hasOurHook(mocha)) start(runOf(runner, options));
    } catch (error) {
      runner.abort();
      throw error;
    }
  });

  async function lucid(this: unknown): Promise<void> {
    const context = this as HookContext;
    const root = context.test?.parent;
    // If this Mocha escaped our patch, our reporter still knows its runner.
    const run = root && (latest.get(root)?.() ?? latestRunOf(root));
    if (!run)
      return complain('nothing is counted, since this Mocha is out of reach: use the mocha-lucid reporter');
    context.timeout(0);
    start(run);
    await beforeTests(run);
  }
  Object.assign(lucid, { [OUR_HOOK]: true });

  return {
    // A tool may load its own Mocha after its configuration has loaded us. That Mocha reads `beforeAll` before it
    // runs, which is our chance to patch it.
    get beforeAll() {
      watchLaunches();
      return lucid;
    },
    set beforeAll(value) {
      Object.defineProperty(this, 'beforeAll', { value, writable: true });
    },
  };
}
