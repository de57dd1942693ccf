import { isMochaCommand } from '../../adapters/mocha/launches.js';
import type { MochaOptions } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { FILE_OUTPUTS } from '../../options/file-outputs.js';
import { reporterOptionsIn } from '../../options/reporter-options.js';
import { optionNamed } from '../../options/resolve.js';
import { statOf } from '../../platform/files.js';
import { complain } from '../../platform/host.js';
import { onDemand } from '../../platform/modules.js';
import { absolutePath } from '../../platform/paths.js';
import { processState } from '../../platform/process-state.js';
import { isSameFile } from '../../platform/real-paths.js';
import { isWorkerOfTool, workerId } from '../../platform/worker-id.js';
import { isStream } from '../../platform/write-file.js';
import type { Outputs } from '../../render/outputs.js';

export const outputs = onDemand<typeof import('../../render/outputs.js')>('#outputs');

/** Whether a tool may be running other specs beside this process, with the same options. */
export const isOneOfSeveral = ({ isWorker, lucidOptions }: MochaOptions): boolean =>
  isWorker === true || (!lucidOptions && isWorkerOfTool() && !isMochaCommand());

/** Whether an option of another reporter names this file, as `output` does. */
export const isOtherReportersFile = (path: string, mochaOptions: MochaOptions): boolean =>
  Object.entries(reporterOptionsIn(mochaOptions)).some(
    ([name, value]) => !optionNamed(name) && typeof value === 'string' && isSameFile(value, path),
  );

/** The files that this run writes. None is another reporter's, and no two processes of one tool get the same. */
export function filesOf({ options, mochaOptions }: Run, hasReporter: boolean): Outputs {
  if (mochaOptions.lucidPart) return { json: mochaOptions.lucidPart };
  if (hasReporter) return options;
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
