import { isMochaCommand } from '../../adapters/mocha/launches.js';
import type { MochaOptions } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { FILE_OUTPUTS } from '../../options/file-outputs.js';
import { complain } from '../../platform/host.js';
import { onDemand } from '../../platform/modules.js';
import { absolutePath } from '../../platform/paths.js';
import { processState } from '../../platform/process-state.js';
import { isWorkerOfTool, workerId } from '../../platform/worker-id.js';
import { isStream } from '../../platform/write-file.js';
import type { Outputs } from '../../render/outputs.js';

export const outputs = onDemand<typeof import('../../render/outputs.js')>('#outputs');

/** Whether a tool may be running other specs beside this process, with the same options. */
export const isOneOfSeveral = ({ isWorker }: MochaOptions): boolean =>
  isWorker === true || (isWorkerOfTool() && !isMochaCommand());

/** The files that this run writes. No two processes of one tool get the same. */
export function filesOf({ options, mochaOptions }: Run, hasReporter: boolean): Outputs {
  if (mochaOptions.lucidPart) return { json: mochaOptions.lucidPart };
  if (hasReporter || !isOneOfSeveral(mochaOptions)) return options;
  const files: Outputs = { ...options };
  const id = `${workerId()}-${processState.runsStarted}`;
  for (const name of FILE_OUTPUTS) {
    const path = options[name];
    if (!path || isStream(absolutePath(path))) continue;
    files[name] = path.replace(/(?:\.\w+)?$/, `.${id}$&`);
    complain(`this is one of a tool's workers, so its ${name} report goes to ${files[name]}`);
  }
  return files;
}
