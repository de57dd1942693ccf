import { type Test } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import type { TestChoice } from '../../adapters/mocha/selection.js';
import { allSpecsOf } from '../../adapters/mocha/spec-choice.js';
import { clip } from '../../platform/graphemes.js';
import { shielded } from '../../platform/guard.js';
import { complain } from '../../platform/host.js';
import { absolutePath, reportPath } from '../../platform/paths.js';
import { firstLine, reasonOf } from '../../platform/safe-reads.js';
import { isSameFile } from '../../platform/real-paths.js';
import { readHere } from '../../report/shards.js';
import { counted, shortList, titleText } from '../../report/spans.js';
import { Backlog, keyOf, type Named } from './backlog.js';

declare module '../../report/events.js' {
  interface RunEvents {
    /** The keys of the tests that one process has chosen to run, and the due tests that a filter left out. */
    chosen: { keys: string[]; leftOut: Named[] };
  }
}

/** The most tests to name in a message, and the most characters of each. */
const [MAX_NAMED, MAX_TEXT] = [5, 200];

/** A worker has a run for each spec file, and reads the report once. */
let workersBacklog: Backlog | Error | undefined;

export function runOnlyFailed(run: Run, file: string): void {
  const backlog = run.isWorker ? (workersBacklog ??= read(file)) : read(file);
  run.moments.testsAreCollected.on((choice) => choose(run, choice, backlog));
  if (run.isWorker) return;
  if (backlog instanceof Error) run.atFinish('gather', () => run.fault(`onlyFailed: ${backlog.message}`));
  else if (backlog.isEmpty) complain(`${file} has no failures, so there is no test to run`);
  else {
    reportMismatches(run, backlog, file);
    if (backlog.incomplete) demandSpecs(run, backlog, file);
  }
}

function read(file: string): Backlog | Error {
  try {
    const report = readHere([absolutePath(file)]);
    return report.dryRun
      ? new Error(`${file} comes from --dry-run, which runs no test`)
      : new Backlog(report);
  } catch (error) {
    return new Error(reasonOf(error).replace(absolutePath(file), () => file));
  }
}

const named = (test: Test): Named => ({ file: reportPath(test.file ?? ''), titlePath: test.titlePath() });

function choose(run: Run, choice: TestChoice, backlog: Backlog | Error): void {
  const isDue = (test: Test): boolean => !(backlog instanceof Error) && backlog.isDue(named(test));
  const tests = new Set(choice.tests().filter(isDue));
  const leftOut = run.written.tests().filter((test) => !tests.has(test) && !test.pending && isDue(test));
  choice.runOnly([...tests]);
  run.events.emit({
    kind: 'chosen',
    keys: [...tests].map((test) => keyOf(named(test))),
    leftOut: leftOut.map(named),
  });
}

/** Says where the run differs from the report's list. A run that leaves out a due test is not green. */
function reportMismatches(run: Run, { due, failed, skipped }: Backlog, file: string): void {
  const { json } = run.options;
  const elsewhere = new Set(run.mochaOptions.lucidShard?.others.map(reportPath));
  const missing = new Map(due.map((test) => [keyOf(test), test]));
  const unlisted = new Map(missing);
  const nowSkipped: Named[] = [];
  let hasChosen = false;
  run.events.on((event) => {
    if (event.kind === 'test') unlisted.delete(keyOf(event.test));
    if (event.kind !== 'chosen') return;
    hasChosen = true;
    for (const test of event.leftOut) for (const map of [missing, unlisted]) map.set(keyOf(test), test);
    for (const key of event.keys) missing.delete(key);
  });
  // Workers without our hooks choose nothing, so there only Mocha's events tell what ran.
  run.runner.on(
    'test end',
    shielded((test: Test) => missing.delete(keyOf(named(test)))),
  );
  run.runner.on(
    'pending',
    shielded((test: Test) => {
      const key = keyOf(named(test));
      if (failed.has(key) && !skipped.has(key)) nowSkipped.push(named(test));
    }),
  );
  run.atFinish('settle', () => {
    if (json && isSameFile(json, file)) carryOver(run, unlisted);
    if (run.isCutShort) return;
    const { passes, failures } = run.runner.stats;
    if (!hasChosen && passes > 0)
      complain('all tests ran, since onlyFailed needs --require mocha-lucid/hooks under --parallel');
    const unproved = [...missing.values(), ...nowSkipped].filter((test) => !elsewhere.has(test.file));
    // A shard may have nothing to do.
    const isIdle = passes + failures === 0 && elsewhere.size === 0;
    if (unproved.length > 0) {
      if (failures === 0 && !isIdle) run.fault(missingText(unproved, file));
      else complain(missingText(unproved, file));
    }
    if (isIdle) run.fault(`no test ran, though ${file} is not green: run the tests without onlyFailed`);
  });
}

/** The new report replaces the one that was read, so it lists the due tests that this run left out as not run. */
function carryOver(run: Run, tests: Map<string, Named>): void {
  const counts = { duration: 0, assertions: 0, checks: 0 };
  for (const [id, { file, titlePath }] of tests)
    run.events.emit({
      kind: 'test',
      id,
      test: { titlePath, file, state: 'not-run', ...counts, warnings: [] },
    });
}

/** An incomplete report does not know which tests of its specs are due, so the run fails unless it has them all. */
function demandSpecs(run: Run, { incomplete = '', specs }: Backlog, file: string): void {
  const reason = clip(firstLine(incomplete), MAX_TEXT);
  complain(`${file} is incomplete, so the tests that it does not list run too: ${reason}`);
  const given = new Set(allSpecsOf(run.mochaOptions).map((spec) => spec.normalize()));
  const lacking = specs.filter((spec) => !given.has(spec.normalize()));
  if (lacking.length === 0) return;
  run.moments.reportIsComplete.on((report) => (report.specs = lacking));
  run.atFinish('settle', () =>
    run.fault(
      `${file} is incomplete, and ${counted(lacking.length, 'spec')} of it did not run now: ${listOf(lacking)}`,
    ),
  );
}

function missingText(tests: Named[], report: string): string {
  const names = listOf(tests.map(({ file, titlePath }) => `${titleText(titlePath)} (${file})`));
  const subject = `${counted(tests.length, 'test')} that did not pass in ${report}`;
  return `${subject} did not run now (renamed, removed, skipped or filtered out): ${names}`;
}

const listOf = (names: string[]): string =>
  shortList(names, MAX_NAMED, (name) => clip(name, MAX_TEXT), String).join('; ');
