import { argumentsOf, withoutWorkers } from '../../adapters/mocha/command-line.js';
import type { Run } from '../../adapters/mocha/run.js';
import { setupFilesOf } from '../../adapters/mocha/spec-choice.js';
import { idFor } from '../../adapters/mocha/written-tests.js';
import { reporterOptionsIn } from '../../options/reporter-options.js';
import type { started } from '../../platform/arguments.js';
import { groupBy } from '../../platform/group-by.js';
import { absolutePath, reportPath } from '../../platform/paths.js';
import { entriesOf, failuresOfEntry, isTest, suiteKey, type Entry } from '../../report/order.js';
import type { Report } from '../../report/report.js';
import { rerunCommand, whyCommand } from './command.js';

const ANY_ID = 'xxxxxxxxxx';

/** Gives each failure its `rerun` and `accept` commands. `hasSharedHooks` tells of a root hook in a spec. */
export function addCommands(report: Report, run: Run, start: typeof started, hasSharedHooks: boolean): void {
  const { mochaOptions } = run;
  const typed = argumentsOf(start);
  // A reporter that wraps ours has options and files that we know nothing of.
  if (!typed || mochaOptions.lucidOptions) return;
  const ending = [
    ...(mochaOptions.watch ? ['--no-watch'] : []),
    // In a worker, only our hooks can select by id.
    ...(run.runner.isParallelMode() && !report.counted ? ['--no-parallel'] : []),
  ];
  // Mocha may drop the configured reporter options once a command has any, so the command repeats them.
  const options = { ...reporterOptionsIn(mochaOptions), seed: run.seed };
  if (!run.options.rerun) report.why = whyCommand(typed, options);
  const specs = new Set(run.specs.map(reportPath));
  const needless = hasSharedHooks || mochaOptions.delay ? new Map() : argumentsForOneSpec(run, typed);
  // One spec needs no workers.
  const words = mochaOptions.spec?.every((spec) => needless.has(spec)) ? withoutWorkers(typed) : typed;
  const idOf = idFinder(report);
  // A command is searched for secrets, which is slow. So the tests of a spec share one, and differ only in the id.
  const shared = new Map<string, string | undefined>();
  function commandFor(file: string, id: string, trace?: boolean, updates?: boolean): string | undefined {
    const key = JSON.stringify([file, trace, updates]);
    if (!shared.has(key)) {
      const args = [...words.filter((arg) => (needless.get(arg) ?? file) === file), ...ending];
      shared.set(
        key,
        rerunCommand({ args, ids: [ANY_ID], options: { ...options, ...(trace && { trace }) }, updates }),
      );
    }
    return shared.get(key)?.replace(`rerun=${ANY_ID}`, `rerun=${id}`);
  }
  for (const entry of entriesOf(report)) {
    const failures = failuresOfEntry(entry);
    const id = failures.length > 0 && specs.has(entry.file) && idOf(entry);
    if (!id) continue;
    for (const failure of failures) {
      failure.rerun = commandFor(entry.file, id, failure.traceHelps);
      // The command of a hook runs its suite, whose other snapshots the user has not seen.
      if (failure.updatable && isTest(entry)) failure.accept = commandFor(entry.file, id, false, true);
    }
  }
}

/** The arguments that name one spec, as a shell's glob leaves them, each with that spec. Other specs do without it. */
function argumentsForOneSpec(run: Run, args: string[]): Map<string, string> {
  const { runner, specs, written, mochaOptions } = run;
  // A spec without tests is there to set something up, except where each spec has a worker to itself.
  const loaded = runner.isParallelMode()
    ? specs
    : written.tests().map(({ file }) => absolutePath(file ?? ''));
  const separate = new Set([...loaded, ...(mochaOptions.lucidShard?.others ?? [])]);
  for (const file of setupFilesOf(mochaOptions)) separate.delete(file);
  return new Map(
    args.filter((arg) => separate.has(absolutePath(arg))).map((arg) => [arg, reportPath(absolutePath(arg))]),
  );
}

/** Returns the function that gives the id of a test, or of the suite of a hook. */
function idFinder({ tests }: Report): (entry: Entry) => string | undefined {
  const twins = groupBy(
    tests.filter(({ id }) => !id),
    ({ file, titlePath }) => suiteKey(file, titlePath),
  );
  return (entry) => {
    const { file, titlePath } = entry;
    if (!isTest(entry)) return titlePath.length > 1 ? idFor(file, titlePath.slice(0, -1)) : undefined;
    // A worker without our hooks sends no id, and runs its tests as they were written.
    return entry.id ?? idFor(file, titlePath, twins.get(suiteKey(file, titlePath))?.indexOf(entry));
  };
}
