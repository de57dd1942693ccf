import { firstLine, reasonOf, textOf } from '../platform/errors.js';
import { reportPath } from '../platform/host.js';
import { load } from '../platform/load.js';
import type { Failure } from '../report/explanation.js';
import type { TestResult } from '../report/report.js';
import { dim, textBlock } from '../report/spans.js';
import { definedTest, idOf, testsIn, type Runnable, type Suite, type Test } from './internals.js';
import type { Run } from './run.js';
import { isPlainError, originalOf, revived, standInFor } from './stand-ins.js';

/** Turns the runner's events into plain ones, explaining each failure while its values are still alive. */
export function record(run: Run): void {
  const { runner } = run;
  const paths = new Map<string | undefined, string>();
  const retried = new Map<string, Failure[]>();
  const on = <Subject>(name: string, listener: (subject: Subject, error: unknown) => void): void => {
    runner.prependListener(
      name,
      (subject: Subject, error: unknown) => run.isReplaying || listener(subject, error),
    );
  };

  function fileOf({ file }: Runnable): string {
    if (!paths.has(file)) paths.set(file, reportPath(file ?? ''));
    return paths.get(file) ?? '';
  }

  function recordTest(test: Test, state: TestResult['state'], failure?: Failure): void {
    const counts = run.counts?.test === test ? run.counts : undefined;
    if (counts) run.counts = undefined;
    const result: TestResult = {
      titlePath: test.titlePath(),
      file: fileOf(test),
      state,
      duration: test.duration ?? 0,
      assertions: counts?.assertions ?? 0,
      checks: counts?.checks ?? 0,
      warnings: counts?.warnings ?? [],
    };
    const speed = state === 'passed' ? (test.speed = speedOf(test)) : 'fast';
    if (speed !== 'fast') result.speed = speed;
    if (failure) result.failure = failure;
    if (retried.size > 0) {
      const retries = retried.get(test.fullTitle());
      if (retried.delete(test.fullTitle())) result.retries = retries;
    }
    run.emit({ kind: 'test', id: idOf(test), test: result });
  }

  const fail = runner.fail.bind(runner);
  runner.fail = (runnable, thrown, force) =>
    fail(runnable, isPlainError(thrown) ? thrown : standInFor(thrown), force);

  on<Test>('pass', (test) => recordTest(test, 'passed'));
  on<Test>('pending', (test) => recordTest(test, 'pending'));
  on<Test>('retry', (test, error) => {
    // By title, since a clone that comes from a worker has nothing else in common with its test.
    retried.set(test.fullTitle(), [...(retried.get(test.fullTitle()) ?? []), explain(run, test, error)]);
  });
  on<Runnable>('fail', (runnable, error) => {
    const failure = explain(run, runnable, error);
    if (!run.isWorker) runnable.err ??= error;
    if (runnable.type === 'test') return recordTest(runnable as Test, 'failed', failure);
    const hook = { titlePath: runnable.titlePath(), file: fileOf(runnable), failure };
    run.emit({ kind: 'hook-failure', id: idOf(runnable), hook });
  });
  // A suite that comes from a worker has neither its tests nor its parents.
  if (runner.isParallelMode()) return;
  on<Suite>('suite', (suite) => suite.root || run.emit({ kind: 'suite', titlePath: suite.titlePath() }));
  watchBlockedTests(run, (test) => recordTest(test, 'not-run'));
  run.atFinish('gather', () => {
    if (runner._abort) run.emit({ kind: 'incomplete', reason: 'Mocha aborted the run' });
  });
}

function speedOf(test: Test): 'fast' | 'medium' | 'slow' {
  const duration = test.duration ?? 0;
  if (duration > test.slow()) return 'slow';
  return duration > test.slow() / 2 ? 'medium' : 'fast';
}

/** Mocha says nothing of the tests that a failed hook kept from running. */
function watchBlockedTests({ runner }: Run, onBlocked: (test: Test) => void): void {
  const listed = new Set<Test>();
  const blockedSuites = new Set<Suite | undefined>();
  runner.on('fail', (runnable: Runnable) => runnable.type === 'hook' && blockedSuites.add(runnable.parent));
  runner.prependListener('suite end', (suite: Suite) => {
    if (blockedSuites.size === 0) return;
    blockedSuites.delete(suite);
    for (const test of testsIn(suite)) {
      const isSelected = (test.fullTitle().search(runner._grep) !== -1) !== Boolean(runner._invert);
      if (test.state || !isSelected || listed.has(definedTest(test))) continue;
      listed.add(definedTest(test));
      onBlocked(test);
    }
  });
}

function explain({ options, mochaOptions }: Run, runnable: Runnable, error: unknown): Failure {
  const thrown = revived(originalOf(error));
  try {
    return load('#explain').explainFailure(thrown, {
      definition: runnable,
      maxDiffSize: options.maxDiffSize,
      hiddenFiles: options.hideFunctionsFrom,
      showDiff: mochaOptions.diff !== false,
      fullTrace: mochaOptions.fullTrace === true,
    });
  } catch (fault) {
    const message = reasonOf(thrown);
    const original = (textOf(thrown, 'stack') ?? '').split('\n');
    const lines = original.join('\n').includes(message) ? original : [...message.split('\n'), ...original];
    const apology = dim(`mocha-lucid could not explain this failure: ${firstLine(reasonOf(fault))}`);
    const explanation = [
      { kind: 'text' as const, lines: lines.map((text) => [{ text }]) },
      textBlock(apology),
    ];
    return { name: textOf(thrown, 'name') ?? 'Error', message, kind: 'error', explanation, stack: [] };
  }
}
