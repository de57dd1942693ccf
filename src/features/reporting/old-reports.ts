import { BUILT_IN_REPORTERS, hasBuiltInReporter } from '../../adapters/mocha/built-in-reporters.js';
import {
  commandLineReporter,
  hasOurHook,
  hasOurReporter,
  launches,
  watchLaunches,
} from '../../adapters/mocha/launches.js';
import type { Mocha, MochaOptions } from '../../adapters/mocha/mocha-internals.js';
import { allSpecsOf } from '../../adapters/mocha/spec-choice.js';
import { forEachFile, isFileOption, wantsFiles } from '../../options/file-outputs.js';
import type { Options } from '../../options/options.js';
import { reporterOptionsIn } from '../../options/reporter-options.js';
import { resolveOptions } from '../../options/resolve.js';
import { statOf } from '../../platform/files.js';
import { onDemand } from '../../platform/modules.js';
import { withoutOwnFrames } from '../../platform/own-frames.js';
import { absolutePath } from '../../platform/paths.js';
import { onExit } from '../../platform/process-end.js';
import { processState } from '../../platform/process-state.js';
import { isSameFile } from '../../platform/real-paths.js';
import { reasonOf, textOf, unlessThrown } from '../../platform/safe-reads.js';
import { isStream } from '../../platform/write-file.js';
import { emptyReport } from '../../report/collector.js';
import { hasFailed } from '../../report/order.js';
import { isOneOfSeveral, isOtherReportersFile, outputs } from './report-files.js';

// The reporter exists only once the specs have loaded. A run that fails before then must not leave the green files of
// an earlier run in place.

declare module '../../platform/process-state.js' {
  interface ProcessState {
    /** Present once `guardReports` has run. `replaced` has the options of the runs that replaced their old reports. */
    guarded?: { replaced: WeakSet<MochaOptions>; hasStarted: boolean };
  }
}

const savedReports = onDemand<typeof import('../../report/read.js')>('#read-report');

/** Marks the files of an earlier run as incomplete, in case this run is killed before it writes its own. */
export function replaceOldReports(given: MochaOptions, isOurReporter: boolean): void {
  const { guarded } = processState;
  if (guarded) guarded.hasStarted = true;
  if (guarded?.replaced.has(given)) return;
  // A reporter of several reporters may yet start ours, and name other files.
  if (isOurReporter) guarded?.replaced.add(given);
  writeIncomplete(
    given,
    isOurReporter,
    'the run was killed, or has not ended yet',
    // The run and its workers have yet to read the report that `onlyFailed` names.
    (file, options) => statOf(file)?.isFile() === true && !isStream(file) && !isInput(file, options),
  );
}

/** Watches for a run that fails before the reporter exists, and then writes its reports as incomplete. */
export function guardReports(): void {
  watchLaunches();
  if (processState.guarded) return;
  const guarded = { replaced: new WeakSet(), hasStarted: false };
  processState.guarded = guarded;
  launches.mochaStarts.on((mocha) => {
    guarded.hasStarted = true;
    if (hasBuiltInReporter(mocha)) mocha.options.lucidBuiltIn = true;
    if (hasUs(mocha)) replaceOldReports(mocha.options, hasOurReporter(mocha));
  });
  launches.loadingFails.on((mocha, error) => {
    const reason = withoutOwnFrames(textOf(error, 'stack') ?? reasonOf(error));
    if (hasUs(mocha))
      writeIncomplete(mocha.options, hasOurReporter(mocha), `the specs could not be loaded: ${reason}`);
  });
  // A required file that throws, or a pattern that matches no spec, ends the command before any Mocha starts.
  onExit((code) => {
    const reporter = code !== 0 && !guarded.hasStarted ? commandLineReporter() : undefined;
    if (!reporter) return;
    const given = { ...reporter.options, lucidBuiltIn: BUILT_IN_REPORTERS.has(reporter.name) };
    writeIncomplete(
      given,
      reporter.name.includes('mocha-lucid'),
      `Mocha exited with code ${code} before it loaded the specs`,
    );
  });
}

const hasUs = (mocha: Mocha): boolean => hasOurReporter(mocha) || hasOurHook(mocha);

const isInput = (file: string, { onlyFailed }: Options): boolean =>
  onlyFailed !== undefined && isSameFile(file, onlyFailed);

/** A report that `onlyFailed` names stays while it has failures: it is not green, and the next run needs them. */
const mayBeReplaced = (file: string, options: Options): boolean =>
  !isInput(file, options) || !unlessThrown(() => hasFailed(savedReports().readReport(file)));

/** Reads only the options that choose the files, so that an invalid other option cannot leave an old report in place. */
function fileOptionsOf(given: MochaOptions, isOurReporter: boolean): Options {
  const all = Object.entries(given.lucidOptions ?? reporterOptionsIn(given));
  const reporterOptions = Object.fromEntries(
    all.filter(([name]) => isFileOption(name) || /^(?:only.?failed|rerun)/i.test(name)),
  );
  return resolveOptions({
    reporterOptions,
    isOurReporter: isOurReporter || given.lucidOptions !== undefined,
    isBuiltInReporter: given.lucidBuiltIn,
    quiet: true,
  });
}

function writeIncomplete(
  given: MochaOptions,
  isOurReporter: boolean,
  incomplete: string,
  isWanted = mayBeReplaced,
): void {
  // The files under the names that were given are not this process's to write.
  if (!isOurReporter && isOneOfSeveral(given)) return;
  try {
    const options = fileOptionsOf(given, isOurReporter);
    const files = forEachFile((name) => {
      const path = options[name];
      if (!path || (!isOurReporter && isOtherReportersFile(path, given))) return undefined;
      return isWanted(absolutePath(path), options) ? path : undefined;
    });
    if (wantsFiles(files))
      outputs().writeOutputs(
        { ...emptyReport(), incomplete, specs: given.files && allSpecsOf(given) },
        { ...options, ...files, github: false },
      );
  } catch {
    // The run itself reports a wrong option, or a file that cannot be written.
  }
}
