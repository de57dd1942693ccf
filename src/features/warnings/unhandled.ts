import type { Test } from '../../adapters/mocha/mocha-internals.js';
import { onceHandled } from '../../adapters/mocha/rejections.js';
import { KeptError } from '../../observe/kept-error.js';
import { attemptOf, scopes, type Scope } from '../../observe/scope.js';
import { isObject, reasonOf } from '../../platform/safe-reads.js';
import { titleText } from '../../report/spans.js';
import { levelOf, type Detector } from './detector.js';
import { shownErrors, warnOfRun, warnOfTest } from './reporting.js';

/** The most rejections to keep for the end of the run. */
const MAX_KEPT = 1000;

const describe = (reason: unknown): string =>
  isObject(reason) ? reasonOf(reason) || 'an error without a message' : `rejected with ${reasonOf(reason)}`;

/** Finds rejections that nothing handled. It waits for the end of the run, since a handler can come at any time. */
export const unhandled: Detector = (run) => {
  if (levelOf(run, 'unhandled') === 'off') return () => [];
  const kept = new Set<{ reason: KeptError; scope: Scope | undefined }>();

  run.moments.rejectionIsUnhandled.on((reason, promise) => {
    const rejection = { reason: new KeptError(reason), scope: scopes.of(promise) };
    if (run.isFinished) return warn(reason, rejection.scope, 'left a rejection unhandled');
    if (kept.size >= MAX_KEPT) return;
    kept.add(rejection);
    onceHandled(promise, () => kept.delete(rejection));
  });
  run.atFinish('gather', () => {
    for (const { reason, scope } of kept) warn(reason.error, scope);
    kept.clear();
  });

  function warn(reason: unknown, scope: Scope | undefined, reasonAfterRun?: string): void {
    if (shownErrors.has(reason as object)) return;
    const suspicion = { kind: 'unhandled', site: reason as object, detail: describe(reason) } as const;
    const test = attemptOf(scope)?.test as Test | undefined;
    if (!test) {
      const starter = scope?.kind === 'hook' ? `${titleText(scope.titlePath)}: ` : '';
      return warnOfRun(run, { ...suspicion, detail: starter + suspicion.detail });
    }
    // We say nothing of what a failed test leaves running.
    if (test.state === 'passed') warnOfTest(run, test, suspicion, reasonAfterRun);
  }

  return () => [];
};
