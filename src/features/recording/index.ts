import { idOf, type Runnable } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { originalOf } from '../../adapters/mocha/stand-ins.js';
import { findEvidence, noteReported, type Explained } from '../../explain/evidence.js';
import { onDemand } from '../../platform/modules.js';
import { reportPath } from '../../platform/paths.js';
import { firstLine, reasonOf, textOf } from '../../platform/safe-reads.js';
import type { Block, Failure } from '../../report/explanation.js';
import { plainFailure } from '../../report/order.js';
import type { TestResult } from '../../report/report.js';
import { dim, textBlock } from '../../report/spans.js';
import type { Feature } from '../feature.js';

const explanations = onDemand<typeof import('../../explain/index.js')>('#explain');

/** In the main process recording starts with the report, so that it needs no hooks. In a worker, the hooks start it. */
export const recording: Feature = {
  inReporter: record,
  inTests: (run) => run.isWorker && record(run),
};

/** Turns Mocha's results into plain events, explaining each failure while its values are still alive. */
function record(run: Run): void {
  const { moments, events, runner } = run;
  const paths = new Map<string | undefined, string>();
  /** The failures of retried attempts, by full title. A retry from a worker shares nothing else with its test. */
  const retried = new Map<string, Failure[]>();

  function fileOf({ file }: Runnable): string {
    if (!paths.has(file)) paths.set(file, reportPath(file ?? ''));
    return paths.get(file) ?? '';
  }

  moments.suiteStarts.on((suite) => events.emit({ kind: 'suite', titlePath: suite.titlePath() }));
  moments.testIsRetried.on((test, thrown) => {
    retried.set(test.fullTitle(), [...(retried.get(test.fullTitle()) ?? []), explain(run, test, thrown)]);
  });
  moments.testEnds.on(({ test, state, thrown, attempt }) => {
    const result: TestResult = {
      titlePath: test.titlePath(),
      file: fileOf(test),
      state,
      duration: test.duration ?? 0,
      assertions: attempt?.assertions ?? 0,
      otherAssertions: attempt?.otherAssertions ?? 0,
      checks: attempt?.checks ?? 0,
      warnings: attempt?.warnings ?? [],
    };
    if (state === 'passed' && test.speed !== 'fast') result.speed = test.speed;
    if (state === 'failed') result.failure = explain(run, test, thrown);
    if (retried.size > 0) {
      const retries = retried.get(test.fullTitle());
      if (retried.delete(test.fullTitle())) result.retries = retries;
    }
    moments.testIsRecorded.emit(result, test);
    events.emit({ kind: 'test', id: idOf(test), test: result });
    noteReported(thrown);
  });
  moments.hookFails.on((runnable, thrown) => {
    const hook = {
      titlePath: runnable.titlePath(),
      file: fileOf(runnable),
      failure: explain(run, runnable, thrown),
    };
    events.emit({ kind: 'hook-failure', id: idOf(runnable), hook });
  });
  run.atFinish('gather', () => {
    if (runner._abort && !runner.isParallelMode())
      events.emit({ kind: 'incomplete', reason: 'Mocha aborted the run' });
  });
}

function explain(run: Run, runnable: Runnable, thrown: unknown): Failure {
  if (!run.isExplained) return plainFailure(textOf(thrown, 'name') ?? 'Error', reasonOf(thrown));
  try {
    const { failure, notes } = explainError(run, runnable, thrown);
    run.moments.logsAreWanted.emit(runnable, notes);
    return { ...failure, explanation: [...failure.explanation, ...notes] };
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

function explainError(run: Run, runnable: Runnable, thrown: unknown): Explained {
  const { options, mochaOptions, moments } = run;
  const failure = explanations().explainFailure(thrown, {
    definition: runnable,
    maxDiffSize: options.maxDiffSize,
    hiddenFiles: options.hideFunctionsFrom,
    showDiff: mochaOptions.diff !== false,
    fullTrace: mochaOptions.fullTrace === true,
  });
  const notes: Block[] = [];
  const join = findEvidence(thrown)?.join;
  if (join)
    Object.assign(
      failure,
      join((part) => explainError(run, runnable, originalOf(part))),
    );
  else moments.errorIsExplained.emit(failure, thrown, notes);
  return { failure, notes };
}
