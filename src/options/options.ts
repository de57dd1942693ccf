import { capitalised } from '../report/spans.js';
import { WARNINGS, type WarningOption } from '../report/warning-kinds.js';
import { FILE_SUMMARIES, forEachFile } from './file-outputs.js';
import * as kinds from './kinds.js';

export type { SnapshotFormat, SnapshotSuite } from './kinds.js';

export type WarningLevel = 'off' | 'warn' | 'fail';

interface Option<Value> {
  kind: kinds.Kind<NonNullable<Value>>;
  initial: Value;
  summary: string;
  /** Environment variables that also turn the option on, such as those that the replaced packages read. */
  variables?: string[];
  reporterOnly?: true;
}

const option = <Value extends {}>(
  kind: kinds.Kind<Value>,
  initial: NoInfer<Value>,
  summary: string,
  variables?: string[],
): Option<Value> => ({ kind, initial, summary, variables });

/** An option without a default. */
const optional = <Value extends {}>(kind: kinds.Kind<Value>, summary: string): Option<Value | undefined> => ({
  kind,
  initial: undefined,
  summary,
});

/** Marks an option that is read from the reporter options only under our reporter, since another may have one of its name. */
const ofReporter = <Value>(given: Option<Value>): Option<Value> => ({ ...given, reporterOnly: true });

/** Where kinds of warning share an option, the first kind describes it. */
const LEVELS = {} as Record<WarningOption, Option<WarningLevel>>;
for (const { option: name, meaning } of Object.values(WARNINGS))
  LEVELS[name] ??= option(kinds.oneOf('off', 'warn', 'fail'), 'warn', capitalised(meaning));

export const OPTIONS = {
  strict: option(
    kinds.boolean,
    false,
    'Makes `fail` the default of `noAssertions`, `dangling`, `late` and `swallowed`',
  ),
  ...LEVELS,
  view: ofReporter(
    option(kinds.oneOf('spec', 'dots', 'failures'), 'spec', 'What is printed while tests run'),
  ),
  maxDiffSize: ofReporter(
    option(kinds.wholeNumber(), 8192, 'Scales how much of a failure is shown; 0 lifts the limit'),
  ),
  values: ofReporter(option(kinds.boolean, true, 'Shows the values behind a failed assertion')),
  trace: ofReporter(
    option(kinds.boolean, false, 'Runs slower to show more, such as the variables where an error was thrown'),
  ),
  logs: ofReporter(
    option(
      kinds.oneOf('live', 'failed', 'untouched'),
      'live',
      "`live` prints a test's output, and repeats it with a failure. `failed` prints it only with a failure. `untouched` does not capture it",
    ),
  ),
  onlyFailed: optional(kinds.path, 'Runs only the tests that failed in this saved report'),
  order: option(
    kinds.oneOf('written', 'random'),
    'written',
    'The order of specs, of suites and of the tests in a suite',
  ),
  seed: optional(kinds.wholeNumber(), 'Repeats a random order, and makes `random` the default of `order`'),
  shard: optional(kinds.shard, 'Runs this part of the specs'),
  timings: optional(kinds.path, 'A saved report, whose times balance the shards'),
  slowest: ofReporter(option(kinds.wholeNumber(), 0, 'Lists this many of the slowest tests and hooks')),
  ...forEachFile((name) => ofReporter(optional(kinds.path, FILE_SUMMARIES[name]))),
  junitStrict: ofReporter(
    option(
      kinds.boolean,
      false,
      "Leaves out the attributes that the schema of Jenkins's xUnit plugin refuses",
    ),
  ),
  github: ofReporter(
    option(kinds.boolean, false, 'Prints annotations and writes the job summary', ['GITHUB_ACTIONS']),
  ),
  rerun: optional(kinds.testIds, 'Runs only these tests or suites, writes no report and prunes no snapshot'),
  snapshotFormat: option(kinds.snapshotFormat, 'md', 'The format of new snapshot files'),
  update: option(kinds.boolean, false, 'Rewrites snapshots that do not match', ['UPDATE', 'UPDATE_SNAPSHOT']),
  prune: option(kinds.boolean, false, 'Removes obsolete snapshots', ['PRUNE']),
  pathResolver: optional(kinds.resolver, '`(basePath, suiteName)` returns the path of a snapshot file'),
  checkSourceFile: option(kinds.boolean, false, 'Reports a suite title whose source file is gone'),
  captures: option(kinds.boolean, false, 'Captures the global `document` when a test fails'),
  failuresDirectory: option(kinds.path, 'failures', 'Where captures go'),
  snapshotNamePadding: option(kinds.wholeNumber(20), 4, "The digits in a capture's file name"),
  browserDirectory: option(kinds.boolean, true, "Gives each browser's captures a folder"),
  includePassed: option(kinds.boolean, false, 'Captures passing tests too'),
  hideFunctionsFrom: option(kinds.names, [], 'Drops the frames of these files from stacks'),
  summaryTemplate: optional(kinds.path, "A Handlebars file for the captures' index.html"),
};

/** docs/options.md describes each option. */
export type Options = { [Name in keyof typeof OPTIONS]: (typeof OPTIONS)[Name]['initial'] };
