import { attachSpecsChai } from '../observe/find-chai.js';
import { setupError } from '../platform/errors.js';
import { activate } from './active-run.js';
import { startCaptures } from './captures.js';
import { receiveFromWorkers, sendToMain } from './channel.js';
import { testsIn, type HookContext, type Suite } from './internals.js';
import { launchOf, watchLaunches, type Launch } from './launches.js';
import { watchTests } from './lifecycle.js';
import { record } from './recorder.js';
import { runOf, type Run } from './run.js';
import { settleInMain } from './settle.js';

const OUR_HOOK = Symbol.for('mocha-lucid.hook');

/** The only hook. A hook for each test would cost each test two more turns of the event loop. */
export async function lucid(this: unknown): Promise<void> {
  const context = this as HookContext;
  const root = context.test?.parent;
  const launch = root && launchOf(root);
  if (!launch) throw setupError('the hooks cannot reach this Mocha: load mocha-lucid/hooks after mocha');
  context.timeout(0);
  const run = start(launch);
  await run.part('chai', findChai);
}

export function joinMocha(): void {
  Object.assign(lucid, { [OUR_HOOK]: true });
  watchLaunches((root, launch) => {
    if (!hasOurHook(root)) return;
    try {
      start(launch);
    } catch (error) {
      launch.runner.abort();
      throw error;
    }
  });
}

const hasOurHook = (root: Suite): boolean =>
  root._beforeAll.some(({ fn }) => fn !== undefined && OUR_HOOK in fn);

function start({ runner, options }: Launch): Run {
  const run = runOf(runner, options);
  run.part('hooks', setUp);
  return run;
}

function setUp(run: Run): void {
  if (run.isWorker) sendToMain(run);
  else settleInMain(run);
  if (run.runner.isParallelMode()) return run.part('workers', receiveFromWorkers);
  if (run.isReported) run.part('recorder', record);
  if (run.mochaOptions.dryRun) return;
  if (run.root.hasOnly()) run.unfiltered = testsIn(run.root);
  watchTests(run);
  activate(run);
  if (run.options.captures) run.part('captures', startCaptures);
}

async function findChai(run: Run): Promise<void> {
  if (await attachSpecsChai(run.specs)) return;
  run.emit({ kind: 'no-chai' });
}
