import { host } from '../../platform/host.js';
import { loadedFiles, loadFile, resolveFrom } from '../../platform/modules.js';
import { processState } from '../../platform/process-state.js';
import { fieldOf, setupError } from '../../platform/safe-reads.js';
import type { HookContext, Mocha, Runner, Suite } from './mocha-internals.js';
import { Run } from './run.js';
import { runOf } from './runs.js';

interface MochaPrototype {
  run: (this: Mocha, ...args: unknown[]) => Runner;
}

declare module '../../platform/process-state.js' {
  interface ProcessState {
    launches?: { patched: WeakSet<object>; byRoot: WeakMap<Suite, () => Run> };
  }
}

const launches = (processState.launches ??= { patched: new WeakSet(), byRoot: new WeakMap() });

const MOCHA_CLASS = /[\\/]lib[\\/]mocha\.c?js$/;
const OUR_HOOK = Symbol.for('mocha-lucid.hook');

/**
 * Returns our only root hook: a hook for each test would cost it two more turns of the event loop.
 * `start` is called once for each run that has the hook, and `beforeTests` each time that the hook runs.
 */
export function rootHook(
  start: (run: Run) => void,
  beforeTests: (run: Run) => Promise<void>,
): () => Promise<void> {
  for (const file of mochaFiles()) patchRun(fieldOf(loadFile(file), 'prototype') as MochaPrototype, start);
  async function lucid(this: unknown): Promise<void> {
    const context = this as HookContext;
    const root = context.test?.parent;
    const started = root && launches.byRoot.get(root);
    if (!started) throw setupError('the hooks cannot reach this Mocha: load mocha-lucid/hooks after mocha');
    context.timeout(0);
    await beforeTests(started());
  }
  return Object.assign(lucid, { [OUR_HOOK]: true });
}

/** Mocha gives a root hook neither the runner nor its options, and we need both. `Mocha#run` has them. */
function patchRun(prototype: MochaPrototype | undefined, start: (run: Run) => void): void {
  if (typeof prototype?.run !== 'function' || launches.patched.has(prototype)) return;
  launches.patched.add(prototype);
  const original = prototype.run;
  prototype.run = function (...args) {
    const runner = original.apply(this, args);
    let run: Run | undefined;
    const started = (): Run => {
      if (!run) start((run = runOf(runner, this.options)));
      return run;
    };
    launches.byRoot.set(this.suite, started);
    try {
      if (this.suite._beforeAll.some(({ fn }) => fn && OUR_HOOK in fn)) started();
    } catch (error) {
      runner.abort();
      throw error;
    }
    return runner;
  };
}

/** The files of the Mocha that is loading us. If none is loaded yet, those of the project's Mocha. */
function mochaFiles(): string[] {
  const loaded = loadedFiles().filter((file) => MOCHA_CLASS.test(file));
  if (loaded.length > 0) return loaded;
  return ['mocha/lib/mocha.cjs', 'mocha/lib/mocha.js'].flatMap((name) => resolveFrom(host.cwd, name) ?? []);
}
