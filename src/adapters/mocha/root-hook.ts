import { observed } from '../../observe/attempt.js';
import { complain, host } from '../../platform/host.js';
import { isObject, reasonOf } from '../../platform/safe-reads.js';
import { hasOurHook, hasOurReporter, launches, watchLaunches } from './launches.js';
import { isOurHook, OUR_HOOK, type HookContext, type Mocha, type Suite } from './mocha-internals.js';
import type { Run } from './run.js';
import { latestRunOf, runOf } from './runs.js';
import { inviteWorkers } from './workers.js';

/**
 * Returns the root hooks. There is only one, since a hook for each test would cost it two more turns of the event
 * loop. `start` is called for each run that has the hook, perhaps twice, and `beforeTests` before its first hook.
 */
export function rootHooks(
  start: (run: Run) => void,
  beforeTests: (run: Run) => Promise<void>,
): { beforeAll: () => Promise<void> } {
  const latest = new WeakMap<Suite, () => Run>();
  /** The root suites that had the hook. A Mocha may run again after we have taken it out. */
  const hooked = new WeakSet<Suite>();
  watchLaunches(true);
  function wantsHooks(mocha: Mocha): boolean {
    // Some tools load a required file and ignore its `mochaHooks`. Our reporter then shows that they are wanted.
    return hasOurHook(mocha) || hooked.has(mocha.suite) || (hasOurReporter(mocha) && !observed.moments);
  }
  launches.mochaStarts.on((mocha) => {
    if (wantsHooks(mocha) && mocha._runnerClass?.prototype.isParallelMode()) inviteWorkers(mocha.options);
  });
  launches.onRunner.push((mocha, runner) => {
    const { suite, options } = mocha;
    // A spec may add the hook later, with `before(mochaHooks.beforeAll)`.
    if (isObject(suite)) latest.set(suite, () => runOf(runner, options));
    if (!wantsHooks(mocha)) return;
    hooked.add(suite);
    try {
      const run = runOf(runner, options);
      start(run);
      replaceHook(run, beforeTests);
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

/** Does the hook's work in the runner, since reporters such as mochawesome and Allure show each hook as a step. */
function replaceHook(run: Run, beforeTests: (run: Run) => Promise<void>): void {
  const { runner, root } = run;
  const runHooks = runner.hook.bind(runner);
  let isFirst = true;
  runner.hook = (kind, done) => {
    if (!isFirst) return runHooks(kind, done);
    isFirst = false;
    root._beforeAll = root._beforeAll.filter((hook) => !isOurHook(hook));
    void beforeTests(run)
      .catch((error: unknown) => run.fault(`cannot load Chai: ${reasonOf(error)}`))
      // Inside the promise chain, an error that Mocha throws would become an unhandled rejection.
      .then(() => host.nextTick(runHooks, kind, done));
  };
}
