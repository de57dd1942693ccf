import type { Options } from '../../options/options.js';
import { reporterOptionsIn } from '../../options/reporter-options.js';
import { resolveOptions } from '../../options/resolve.js';
import { currentEnv } from '../../platform/host.js';
import { absolutePath, reportPath } from '../../platform/paths.js';
import type { Mocha, MochaOptions } from './mocha-internals.js';

/** The spec files of a run in its main process, before any of them loads. */
export interface SpecChoice {
  /** Absolute paths, without those of `--file`, which always load first. A feature assigns a new list. */
  specs: string[];
  readonly options: Options;
  /** The run and its workers get these, so a feature may leave plain data here. */
  readonly mochaOptions: MochaOptions;
}

/** The files that `--file` names. */
export const setupFilesOf = ({ file = [] }: MochaOptions): string[] => [file].flat().map(absolutePath);

/** All specs that a run was given, as a report spells them. Those of other shards are among them. */
export const allSpecsOf = ({ files = [], lucidShard }: MochaOptions): string[] => [
  ...new Set([...files, ...(lucidShard?.others ?? [])].map((file) => reportPath(absolutePath(file)))),
];

/** Lets `choose` change the specs of a Mocha. Returns whether it did. */
export function offerSpecs(
  mocha: Mocha,
  isOurReporter: boolean,
  choose: (choice: SpecChoice) => void,
): boolean {
  const { options: mochaOptions } = mocha;
  const reporterOptions = reporterOptionsIn(mochaOptions);
  const options = resolveOptions({ reporterOptions, env: currentEnv(), isOurReporter, quiet: true });
  const [files, setupFiles] = [mocha.files.map(absolutePath), setupFilesOf(mochaOptions)];
  const specs = files.filter((file) => !setupFiles.includes(file));
  // Mocha sets this once the specs have loaded. The report of a run that cannot load them needs it too.
  mochaOptions.files = files;
  const choice = { specs, options, mochaOptions };
  choose(choice);
  if (choice.specs === specs) return false;
  mocha.files = [...files.filter((file) => setupFiles.includes(file)), ...choice.specs];
  return true;
}
