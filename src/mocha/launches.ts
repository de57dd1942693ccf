import { fieldOf } from '../platform/errors.js';
import { host } from '../platform/host.js';
import { loadedFiles, loadFile, resolveFrom } from '../platform/load.js';
import { shared } from '../platform/shared.js';
import type { Mocha, MochaOptions, Runner, Suite } from './internals.js';

export interface Launch {
  runner: Runner;
  options: MochaOptions;
}

interface MochaPrototype {
  run: (this: Mocha, ...args: unknown[]) => Runner;
}

const MOCHA_CLASS = /[\\/]lib[\\/]mocha\.c?js$/;

const launches = shared('launches', () => ({
  patched: new WeakSet<object>(),
  byRoot: new WeakMap<Suite, Launch>(),
}));

export const launchOf = (root: Suite): Launch | undefined => launches.byRoot.get(root);

/**
 * A root hook is given neither the runner nor Mocha's options, and needs both: one to fail a test once and to see
 * errors before a reporter rewrites them, the other for `--reporter-option`. `Mocha#run` has them.
 */
export function watchLaunches(onLaunch: (root: Suite, launch: Launch) => void): void {
  for (const file of mochaFiles()) {
    const prototype = fieldOf(loadFile(file), 'prototype') as MochaPrototype | undefined;
    if (typeof prototype?.run !== 'function' || launches.patched.has(prototype)) continue;
    launches.patched.add(prototype);
    const { run } = prototype;
    prototype.run = function (...args) {
      const launch = { runner: run.apply(this, args), options: this.options };
      launches.byRoot.set(this.suite, launch);
      onLaunch(this.suite, launch);
      return launch.runner;
    };
  }
}

/** The Mocha that is loading us. A script that imports us first gets the project's. */
function mochaFiles(): string[] {
  const loaded = loadedFiles().filter((file) => MOCHA_CLASS.test(file));
  if (loaded.length > 0) return loaded;
  return ['mocha/lib/mocha.cjs', 'mocha/lib/mocha.js'].flatMap((name) => resolveFrom(host.cwd, name) ?? []);
}
