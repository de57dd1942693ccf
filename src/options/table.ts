import { capitalised } from '../report/spans.js';
import { WARNINGS, type WarningOption } from '../report/warning-kinds.js';
import { FILE_SUMMARIES, forEachFile } from './file-outputs.js';
import {
  boolean,
  names,
  oneOf,
  path,
  resolver,
  shard,
  snapshotFormat,
  testIds,
  wholeNumber,
  type Kind,
} from './kinds.js';
import type { Options, WarningLevel } from './options.js';

export interface Option<Value> {
  kind: Kind<NonNullable<Value>>;
  initial: Value;
  summary: string;
  /** Read from the reporter options only under our reporter, since another may have an option of this name. */
  reporterOnly?: true;
  /** Environment variables that also turn the option on, such as those that the replaced packages read. */
  variables?: string[];
}

/** Where kinds of warning share an option, the first kind describes it. */
const LEVELS = {} as Record<WarningOption, Option<WarningLevel>>;
for (const { option, meaning } of Object.values(WARNINGS))
  LEVELS[option] ??= { kind: oneOf('off', 'warn', 'fail'), initial: 'warn', summary: capitalised(meaning) };

export const OPTIONS: { [Name in keyof Options]: Option<Options[Name]> } = {
  strict: {
    kind: boolean,
    initial: false,
    summary: 'Makes `fail` the default of `noAssertions`, `dangling`, `late` and `swallowed`',
  },
  ...LEVELS,
  view: {
    kind: oneOf('spec', 'dots', 'failures'),
    initial: 'spec',
    reporterOnly: true,
    summary: 'What is printed while tests run',
  },
  maxDiffSize: {
    kind: wholeNumber(),
    initial: 8192,
    reporterOnly: true,
    summary: 'Scales how much of a failure is shown; 0 lifts the limit',
  },
  values: {
    kind: boolean,
    initial: true,
    reporterOnly: true,
    summary: 'Shows the values behind a failed assertion',
  },
  trace: {
    kind: boolean,
    initial: false,
    reporterOnly: true,
    summary: 'Runs slower to show more, such as the variables where an error was thrown',
  },
  logs: {
    kind: oneOf('live', 'failed', 'untouched'),
    initial: 'live',
    reporterOnly: true,
    summary:
      "`live` prints a test's output, and repeats it with a failure. `failed` prints it only with a failure. `untouched` does not capture it",
  },
  onlyFailed: {
    kind: path,
    initial: undefined,
    summary: 'Runs only the tests that failed in this saved report',
  },
  order: {
    kind: oneOf('written', 'random'),
    initial: 'written',
    summary: 'The order of specs, of suites and of the tests in a suite',
  },
  seed: {
    kind: wholeNumber(),
    initial: undefined,
    summary: 'Repeats a random order, and makes `random` the default of `order`',
  },
  shard: { kind: shard, initial: undefined, summary: 'Runs this part of the specs' },
  timings: { kind: path, initial: undefined, summary: 'A saved report, whose times balance the shards' },
  slowest: {
    kind: wholeNumber(),
    initial: 0,
    reporterOnly: true,
    summary: 'Lists this many of the slowest tests and hooks',
  },
  ...forEachFile((name): Option<string | undefined> => ({
    kind: path,
    initial: undefined,
    reporterOnly: true,
    summary: FILE_SUMMARIES[name],
  })),
  junitStrict: {
    kind: boolean,
    initial: false,
    reporterOnly: true,
    summary: "Leaves out the attributes that the schema of Jenkins's xUnit plugin refuses",
  },
  github: {
    kind: boolean,
    initial: false,
    reporterOnly: true,
    variables: ['GITHUB_ACTIONS'],
    summary: 'Prints annotations and writes the job summary',
  },
  rerun: {
    kind: testIds,
    initial: undefined,
    summary: 'Runs only these tests or suites, writes no report and prunes no snapshot',
  },
  trial: {
    kind: path,
    initial: undefined,
    summary: 'Set by `mocha-lucid why` for its own runs, which write only to this folder',
  },
  snapshotFormat: { kind: snapshotFormat, initial: 'md', summary: 'The format of new snapshot files' },
  update: {
    kind: boolean,
    initial: false,
    variables: ['UPDATE', 'UPDATE_SNAPSHOT'],
    summary: 'Rewrites snapshots that do not match',
  },
  prune: { kind: boolean, initial: false, variables: ['PRUNE'], summary: 'Removes obsolete snapshots' },
  pathResolver: {
    kind: resolver,
    initial: undefined,
    summary: '`(basePath, suiteName)` returns the path of a snapshot file',
  },
  checkSourceFile: {
    kind: boolean,
    initial: false,
    summary: 'Reports a suite title whose source file is gone',
  },
  captures: { kind: boolean, initial: false, summary: 'Captures the global `document` when a test fails' },
  failuresDirectory: { kind: path, initial: 'failures', summary: 'Where captures go' },
  snapshotNamePadding: { kind: wholeNumber(20), initial: 4, summary: "The digits in a capture's file name" },
  browserDirectory: { kind: boolean, initial: true, summary: "Gives each browser's captures a folder" },
  includePassed: { kind: boolean, initial: false, summary: 'Captures passing tests too' },
  hideFunctionsFrom: { kind: names, initial: [], summary: 'Drops the frames of these files from stacks' },
  summaryTemplate: {
    kind: path,
    initial: undefined,
    summary: "A Handlebars file for the captures' index.html",
  },
};
