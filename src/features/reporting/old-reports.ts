import { BUILT_IN_REPORTERS, hasBuiltInReporter } from '../../adapters/mocha/built-in-reporters.js';
import {
  commandLineReporter,
  hasOurHook,
  hasOurReporter,
  launches,
  watchLaunches,
} from '../../adapters/mocha/launches.js';
import type { Mocha, MochaOptions } from '../../adapters/mocha/mocha-internals.js';
import { isFileOption, wantsFiles } from '../../options/file-outputs.js';
import { reporterOptionsIn } from '../../options/reporter-options.js';
import { resolveOptions } from '../../options/resolve.js';
import { onDemand } from '../../platform/modules.js';
import { withoutOwnFrames } from '../../platform/own-frames.js';
import { onExit } from '../../platform/process-end.js';
import { processState } from '../../platform/process-state.js';
import { reasonOf, textOf, unlessThrown } from '../../platform/safe-reads.js';

// The reporter exists only once the specs have loaded. A run that fails before then must not leave the green files of
// an earlier run in place.

declare module '../../platform/process-state.js' {
  interface ProcessState {
    /** Present once `guardReports` has run. `replaced` has the options of the runs that replaced their old reports. */
    guarded?: { replaced: WeakSet<MochaOptions>; hasStarted: boolean };
  }
}

export const reportFiles = onDemand<typeof import('./report-files.js')>('#outputs');

/** Marks the files of an earlier run as incomplete, in case this run is killed before it writes its own. */
export function replaceOldReports(given: MochaOptions, isOurReporter: boolean): void {
  const { guarded } = processState;
  if (guarded) guarded.hasStarted = true;
  if (guarded?.replaced.has(given)) return;
  // A reporter of several reporters may yet start ours, and name other files.
  if (isOurReporter) guarded?.replaced.add(given);
  writeIncomplete(given, isOurReporter, undefined);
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
    const reason = `Mocha exited with code ${code} before it loaded the specs`;
    writeIncomplete(given, reporter.name.includes('mocha-lucid'), reason);
  });
}

const hasUs = (mocha: Mocha): boolean => hasOurReporter(mocha) || hasOurHook(mocha);

/** `reason` says why the run has failed. It is undefined while the run goes on. */
function writeIncomplete(given: MochaOptions, isOurReporter: boolean, reason: string | undefined): void {
  // The run itself reports a wrong option, or a file that cannot be written.
  unlessThrown(() => {
    // Only the options that choose the files are read, so that an invalid other one cannot leave an old report in place.
    const all = Object.entries(given.lucidOptions ?? reporterOptionsIn(given));
    const options = resolveOptions({
      reporterOptions: Object.fromEntries(
        all.filter(([name]) => isFileOption(name) || /^(?:only.?failed|rerun)/i.test(name)),
      ),
      isOurReporter: isOurReporter || given.lucidOptions !== undefined,
      isBuiltInReporter: given.lucidBuiltIn,
      quiet: true,
    });
    if (wantsFiles(options)) reportFiles().markIncomplete(options, given, isOurReporter, reason);
  });
}
