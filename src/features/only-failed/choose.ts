import { type Test } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import type { TestChoice } from '../../adapters/mocha/selection.js';
import { clip } from '../../platform/graphemes.js';
import { shielded } from '../../platform/guard.js';
import { complain } from '../../platform/host.js';
import { absolutePath, reportPath } from '../../platform/paths.js';
import { firstLine, reasonOf } from '../../platform/safe-reads.js';
import { readHere } from '../../report/shards.js';
import { counted, shortList, titleText } from '../../report/spans.js';
import { Backlog, keyOf, type Named } from './backlog.js';
import { carryOver } from './carry-over.js';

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
    carryOver(run, backlog, file);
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
function reportMismatches(run: Run, { due, failed, skipped, incomplete }: Backlog, file: string): void {
  if (incomplete)
    complain(
      `${file} is incomplete, so the tests that it does not list run too: ${clip(firstLine(incomplete), MAX_TEXT)}`,
    );
  const missing = new Map(due.map((test) => [keyOf(test), test]));
  const nowSkipped: Named[] = [];
  let hasChosen = false;
  run.events.on((event) => {
    if (event.kind !== 'chosen') return;
    hasChosen = true;
    for (const test of event.leftOut) missing.set(keyOf(test), test);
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
    if (run.isCutShort) return;
    const { passes, failures } = run.runner.stats;
    if (!hasChosen && passes > 0)
      complain('all tests ran, since onlyFailed needs --require mocha-lucid/hooks under --parallel');
    const unproved = [...missing.values(), ...nowSkipped];
    if (unproved.length > 0) {
      if (failures === 0 && passes > 0) run.fault(missingText(unproved, file));
      else complain(missingText(unproved, file));
    }
    if (passes + failures === 0)
      run.fault(`no test ran, though ${file} is not green: run the tests without onlyFailed`);
  });
}

function missingText(tests: Named[], report: string): string {
  const names = shortList(
    tests,
    MAX_NAMED,
    ({ file, titlePath }) => clip(`${titleText(titlePath)} (${file})`, MAX_TEXT),
    (rest) => rest,
  );
  const subject = `${counted(tests.length, 'test')} that did not pass in ${report}`;
  return `${subject} did not run now (renamed, removed, skipped or filtered out): ${names.join('; ')}`;
}
