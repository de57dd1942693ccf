import { isMochaCommand } from '../../adapters/mocha/launches.js';
import type { MochaOptions } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { allSpecsOf } from '../../adapters/mocha/spec-choice.js';
import { FILE_OUTPUTS, forEachFile } from '../../options/file-outputs.js';
import type { Options } from '../../options/options.js';
import { reporterOptionsIn } from '../../options/reporter-options.js';
import { optionNamed } from '../../options/resolve.js';
import { statOf } from '../../platform/files.js';
import { complain } from '../../platform/host.js';
import { onDemand } from '../../platform/modules.js';
import { absolutePath } from '../../platform/paths.js';
import { processState } from '../../platform/process-state.js';
import { isSameFile } from '../../platform/real-paths.js';
import { unlessThrown } from '../../platform/safe-reads.js';
import { isWorkerOfTool, workerId } from '../../platform/worker-id.js';
import { isStream } from '../../platform/write-file.js';
import { writeOutputs, type Outputs } from '../../render/outputs.js';
import { emptyReport } from '../../report/collector.js';
import { hasFailed } from '../../report/order.js';

export { writeOutputs };

const savedReports = onDemand<typeof import('../../report/read.js')>('#read-report');

/** Whether a tool may be running other specs beside this process, with the same options. */
const isOneOfSeveral = ({ isWorker, lucidOptions }: MochaOptions): boolean =>
  isWorker === true || (!lucidOptions && isWorkerOfTool() && !isMochaCommand());

/** Whether an option of another reporter names this file, as `output` does. */
const isOtherReportersFile = (path: string, mochaOptions: MochaOptions): boolean =>
  Object.entries(reporterOptionsIn(mochaOptions)).some(
    ([name, value]) => !optionNamed(name) && typeof value === 'string' && isSameFile(value, path),
  );

/** The files to write under another reporter. None is that reporter's, and no two processes of one tool get the same. */
export function filesOf({ options, mochaOptions }: Run): Outputs {
  const files: Outputs = { ...options };
  for (const name of FILE_OUTPUTS) {
    const path = options[name];
    if (!path || (statOf(absolutePath(path)) && isStream(absolutePath(path)))) continue;
    if (isOneOfSeveral(mochaOptions)) {
      files[name] = path.replace(/(?:\.\w+)?$/, `.${workerId()}-${processState.runsStarted}$&`);
      complain(`this is one of a tool's workers, so its ${name} report goes to ${files[name]}`);
    } else if (isOtherReportersFile(path, mochaOptions)) {
      files[name] = undefined;
      complain(`the reporter writes ${path} itself, so our ${name} report is left out: give it another name`);
    }
  }
  return files;
}

/** Replaces the files with a report that says why the run has failed. Without a reason, the run has just started. */
export function markIncomplete(
  options: Options,
  given: MochaOptions,
  isOurReporter: boolean,
  reason: string | undefined,
): void {
  // The files under the names that were given are not this process's to write.
  if (!isOurReporter && isOneOfSeveral(given)) return;
  function isReplaced(file: string): boolean {
    const isInput = options.onlyFailed !== undefined && isSameFile(file, options.onlyFailed);
    // The run and its workers have yet to read the report that `onlyFailed` names.
    if (!reason) return statOf(file)?.isFile() === true && !isStream(file) && !isInput;
    // That report stays while it has failures: it is not green, and the next run needs them.
    return !isInput || !unlessThrown(() => hasFailed(savedReports().readReport(file)));
  }
  const files = forEachFile((name) => {
    const path = options[name];
    if (!path || (!isOurReporter && isOtherReportersFile(path, given))) return undefined;
    return isReplaced(absolutePath(path)) ? path : undefined;
  });
  const incomplete = reason ?? 'the run was killed, or has not ended yet';
  const report = { ...emptyReport(), incomplete, specs: given.files && allSpecsOf(given) };
  writeOutputs(report, { ...options, ...files, github: false });
}
