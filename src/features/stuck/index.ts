import { isMochaCommand } from '../../adapters/mocha/launches.js';
import { idOf } from '../../adapters/mocha/mocha-internals.js';
import { onceHandled } from '../../adapters/mocha/rejections.js';
import { Run } from '../../adapters/mocha/run.js';
import type { Origins } from '../../adapters/node/origins.js';
import { watchWork } from '../../adapters/node/work-list.js';
import { findEvidence } from '../../explain/evidence.js';
import { observed } from '../../observe/attempt.js';
import { KeptError } from '../../observe/kept-error.js';
import { scopes } from '../../observe/scope.js';
import { guarded } from '../../platform/guard.js';
import { host, now } from '../../platform/host.js';
import { onDemand } from '../../platform/modules.js';
import { fieldOf, textOf } from '../../platform/safe-reads.js';
import type { Feature } from '../feature.js';
import type { LostError, Progress } from './timeout-report.js';

const diagnosis = onDemand<typeof import('./diagnosis.js')>('#stuck');

/** How long after the summary we say what keeps the process alive. */
const PATIENCE_MS = 2000;

const traces = new WeakMap<Run, Origins>();

/** Explains timeouts, uncaught errors, and a process that stays alive after its run. */
export const stuck: Feature = {
  atLoad: watchWork,

  inTests(run) {
    if (!run.isExplained || !host.isNode) return;
    const { moments, checks, options } = run;
    const origins = options.trace ? new (diagnosis().Origins)() : undefined;
    if (origins) traces.set(run, origins);
    run.atFinish('settle', () => origins?.stop());

    const progress: Progress = { preparedAt: 0, failed: 0, lost: undefined };
    /** An error counts as lost until something shows that the test has got past it, as a later check does. */
    let lostAt = 0;
    function lose(error: KeptError | undefined): void {
      [progress.lost, lostAt] = [error, checks.progress];
    }
    moments.attemptIsPrepared.on(() => (progress.preparedAt = now()));
    function restart(): void {
      progress.failed = 0;
      progress.lost = undefined;
    }
    moments.attemptStarts.on(restart);
    moments.hookStarts.on(restart);
    checks.errorIsExpected.on(() => lose(undefined));
    function onFailure(error: object): void {
      progress.failed++;
      // `throws` of node:assert has asked for this error.
      lose(textOf(error, 'stack')?.includes('at getActual (node:assert:') ? undefined : new KeptError(error));
    }
    checks.assertionFails.on(onFailure);
    checks.otherFails.on(onFailure);
    moments.rejectionIsUnhandled.on((error, promise) => {
      if (!observed.running || scopes.of(promise) !== observed.running) return;
      const lost = new KeptError(error);
      lose(lost);
      onceHandled(promise, () => {
        if (progress.lost === lost) progress.lost = undefined;
      });
    });

    let lostError: LostError | undefined;
    moments.timesOut.on((timeout) => {
      if (checks.progress > lostAt) lose(undefined);
      lostError = diagnosis().diagnoseTimeout(timeout, progress, origins);
    });
    moments.errorIsExplained.on((failure, thrown, notes) => {
      if (lostError && lostError.error === thrown) {
        notes.push(...lostError.notes);
        lostError = undefined;
      } else if (fieldOf(thrown, 'uncaught')) notes.push(...diagnosis().originBlocks(origins));
      // Without a frame of the user's, an uncaught error says little of where it came from.
      const hasNoPlace =
        fieldOf(thrown, 'uncaught') && failure.stack.length === 0 && failure.kind === 'error';
      if (!origins && (hasNoPlace || findEvidence(thrown)?.timeout?.isWaiting)) failure.traceHelps = true;
    });
    moments.endsLate.on((runnable, milliseconds) =>
      run.events.emit({
        kind: 'postscript',
        id: idOf(runnable),
        block: diagnosis().endedBlock(milliseconds),
      }),
    );
  },

  inReporter(run) {
    run.moments.mochaIsDone.on(() => {
      if (!isMochaCommand() || run.mochaOptions.watch || run.mochaOptions.exit) return;
      const doneAt = now();
      const timer = host.setTimeout(
        guarded(() => {
          const text = diagnosis().holdersText(now() - doneAt, traces.get(run));
          if (text) host.writeError(text);
          else timer.refresh();
        }),
        PATIENCE_MS,
      );
      timer.unref();
    });
  },
};
