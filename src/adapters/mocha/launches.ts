import { host } from '../../platform/host.js';
import { loadedFiles, loadFile, resolveFrom } from '../../platform/modules.js';
import { Moment } from '../../platform/moment.js';
import { processState } from '../../platform/process-state.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { withRealFs } from '../../platform/stubs.js';
import type { Mocha, MochaOptions, Runner } from './mocha-internals.js';

type Method = (this: Mocha, ...args: unknown[]) => unknown;

/** What any Mocha of this process does before its runner exists. */
class Launches {
  readonly patched = new WeakSet<object>();
  /** The Mocha whose `run()` is creating its reporter right now. */
  starting: Mocha | undefined;
  /**
   * Comes before the specs load. In a parallel run, where workers load them, it comes before the run. It may repeat.
   */
  readonly mochaStarts = new Moment<[mocha: Mocha]>();
  readonly loadingFails = new Moment<[mocha: Mocha, error: unknown]>();
  readonly runnerIsMade = new Moment<[mocha: Mocha, runner: Runner]>();
}

declare module '../../platform/process-state.js' {
  interface ProcessState {
    launches?: Launches;
  }
}

export const launches = (processState.launches ??= new Launches());

const MOCHA_CLASS = /[\\/]lib[\\/]mocha\.c?js$/;
const MOCHA_COMMAND = /[\\/](?:\.?bin[\\/]_?mocha|mocha[\\/]lib[\\/]cli[\\/]cli)(?:\.c?js)?$/;
const MOCHA_OPTIONS = /[\\/]lib[\\/]cli[\\/]options\.c?js$/;

/** Patches each Mocha that is loaded. With `loadsIfMissing`, it loads the project's Mocha if there is none yet. */
export function watchLaunches(loadsIfMissing = false): void {
  let files = loadedFiles().filter((file) => MOCHA_CLASS.test(file));
  if (files.length === 0 && loadsIfMissing)
    files = ['mocha/lib/mocha.cjs', 'mocha/lib/mocha.js'].flatMap(
      (name) => resolveFrom(host.cwd, name) ?? [],
    );
  for (const file of files) {
    const prototype = fieldOf(loadFile(file), 'prototype') as Record<string, Method> | undefined;
    if (typeof prototype?.['loadFilesAsync'] !== 'function' || launches.patched.has(prototype)) continue;
    launches.patched.add(prototype);
    patch(prototype as Parameters<typeof patch>[0]);
  }
}

function patch(prototype: Record<'run' | 'loadFilesAsync', Method>): void {
  const { run, loadFilesAsync } = prototype;
  prototype.loadFilesAsync = async function (...args) {
    launches.mochaStarts.emit(this);
    try {
      return await loadFilesAsync.apply(this, args);
    } catch (error) {
      launches.loadingFails.emit(this, error);
      throw error;
    }
  };
  // Mocha gives a root hook neither the runner nor its options, and we need both.
  prototype.run = function (...args) {
    launches.mochaStarts.emit(this);
    const outer = launches.starting;
    launches.starting = this;
    let runner: Runner;
    try {
      runner = run.apply(this, args) as Runner;
    } catch (error) {
      launches.loadingFails.emit(this, error);
      throw error;
    } finally {
      launches.starting = outer;
    }
    launches.runnerIsMade.emit(this, runner);
    return runner;
  };
}

/** Whether this process is the `mocha` command itself, and not a worker, a script or another tool. */
export const isMochaCommand = (): boolean => MOCHA_COMMAND.test(host.argv[1] ?? '');

/** The reporter and its options as the `mocha` command was given them; undefined in any other program. */
export function commandLineReporter(): { name: string; options: MochaOptions } | undefined {
  const file = isMochaCommand() && loadedFiles().find((each) => MOCHA_OPTIONS.test(each));
  if (!file) return undefined;
  const { loadOptions } = loadFile(file) as { loadOptions: (args: string[]) => Record<string, unknown> };
  const given = withRealFs(() => loadOptions(host.argv.slice(2)));
  return { name: String(given['reporter']), options: given };
}
