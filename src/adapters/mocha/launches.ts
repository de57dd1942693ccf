import { observed } from '../../observe/attempt.js';
import { started } from '../../platform/arguments.js';
import { host } from '../../platform/host.js';
import { loadedFiles, loadFile, resolveFrom } from '../../platform/modules.js';
import { Moment } from '../../platform/moment.js';
import { apply, wrapMethod, type Holder } from '../../platform/originals.js';
import { processState } from '../../platform/process-state.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { withRealFs } from '../../platform/stubs.js';
import { OUR_HOOK, type Mocha, type MochaOptions, type Runner } from './mocha-internals.js';
import { offerSpecs, type SpecChoice } from './spec-choice.js';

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
  /** Lets the features choose and order the specs. It is not guarded, since a wrong option must stop the run. */
  onSpecs: ((choice: SpecChoice) => void) | undefined;
  /** Each Mocha whose specs a feature has changed. */
  readonly hasChosen = new WeakSet<Mocha>();
  /** These listeners are not guarded, since an error such as a wrong option must stop the run. */
  readonly onRunner: ((mocha: Mocha, runner: Runner) => void)[] = [];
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
    const prototype = fieldOf(loadFile(file), 'prototype') as Holder | undefined;
    if (typeof prototype?.['loadFilesAsync'] !== 'function' || launches.patched.has(prototype)) continue;
    launches.patched.add(prototype);
    patch(prototype);
  }
}

/** Comes before the specs load, and again before the run, since a spec may load us or set an option. */
function start(mocha: Mocha): void {
  const { onSpecs, hasChosen } = launches;
  const isOurs = hasOurReporter(mocha) || hasOurHook(mocha);
  try {
    if (onSpecs && isOurs && !mocha.options.isWorker && !hasChosen.has(mocha))
      if (offerSpecs(mocha, hasOurReporter(mocha), onSpecs)) hasChosen.add(mocha);
  } catch (error) {
    launches.mochaStarts.emit(mocha);
    launches.loadingFails.emit(mocha, error);
    throw error;
  }
  // This comes second, since it replaces old reports, and a feature may have had to read one.
  launches.mochaStarts.emit(mocha);
}

function patch(prototype: object): void {
  wrapMethod(prototype, 'loadFilesAsync', (load, mocha, args) => {
    if (isOfTest(mocha)) return apply(load, mocha, args);
    start(mocha as Mocha);
    return (apply(load, mocha, args) as Promise<unknown>).catch((error: unknown) => {
      launches.loadingFails.emit(mocha as Mocha, error);
      throw error;
    });
  });
  // Mocha gives a root hook neither the runner nor its options, and we need both.
  wrapMethod(prototype, 'run', (run, receiver, args) => {
    if (isOfTest(receiver)) return apply(run, receiver, args);
    const [mocha, outer] = [receiver as Mocha, launches.starting];
    start(mocha);
    launches.starting = mocha;
    let runner: Runner;
    try {
      runner = apply(run, mocha, args) as Runner;
    } catch (error) {
      launches.loadingFails.emit(mocha, error);
      throw error;
    } finally {
      launches.starting = outer;
    }
    for (const listener of launches.onRunner) listener(mocha, runner);
    return runner;
  });
}

export const OUR_REPORTER = Symbol.for('mocha-lucid.reporter');

export const hasOurReporter = (mocha: unknown): boolean =>
  fieldOf(fieldOf(mocha, '_reporter'), OUR_REPORTER) === true;

export function hasOurHook(mocha: unknown): boolean {
  const hooks = fieldOf(fieldOf(mocha, 'suite'), '_beforeAll');
  return Array.isArray(hooks) && hooks.some((hook) => fieldOf(fieldOf(hook, 'fn'), OUR_HOOK));
}

/** Whether a test or a hook runs this Mocha, and has not asked for us. Its parts may be stubs, so we leave it alone. */
const isOfTest = (mocha: unknown): boolean =>
  observed.moments !== undefined && !hasOurReporter(mocha) && !hasOurHook(mocha);

/** Whether this process is the `mocha` command itself, and not a worker, a script or another tool. */
export const isMochaCommand = (): boolean => MOCHA_COMMAND.test(started.script);

/** The reporter and its options as the `mocha` command was given them; undefined in any other program. */
export function commandLineReporter(): { name: string; options: MochaOptions } | undefined {
  const file = isMochaCommand() && loadedFiles().find((each) => MOCHA_OPTIONS.test(each));
  if (!file) return undefined;
  const { loadOptions } = loadFile(file) as { loadOptions: (args: string[]) => Record<string, unknown> };
  const given = withRealFs(() => loadOptions(started.args));
  return { name: String(given['reporter']), options: given };
}
