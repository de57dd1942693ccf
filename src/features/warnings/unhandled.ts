import { onceHandled } from '../../adapters/mocha/rejections.js';
import { KeptError } from '../../observe/kept-error.js';
import { attemptOf, scopes, type Scope } from '../../observe/scope.js';
import { isObject, reasonOf } from '../../platform/safe-reads.js';
import { titleText } from '../../report/spans.js';
import { shownErrors, type Detector } from './detector.js';

/** The most rejections to keep for the end of the run. */
const MAX_KEPT = 1000;

const describe = (reason: unknown): string =>
  isObject(reason) ? reasonOf(reason) || 'an error without a message' : `rejected with ${reasonOf(reason)}`;

/** Finds rejections that nothing handled. It waits for the end of the run, since a handler can come at any time. */
export const unhandled: Detector = (run, warn) => {
  const kept = new Set<{ reason: KeptError; scope: Scope | undefined }>();

  function warnOf(reason: unknown, scope: Scope | undefined): void {
    if (shownErrors.has(reason as object)) return;
    const starter = scope?.kind === 'hook' ? `${titleText(scope.titlePath())}: ` : '';
    warn(attemptOf(scope), { site: reason as object, detail: starter + describe(reason) });
  }

  run.moments.rejectionIsUnhandled.on((reason, promise) => {
    if (run.isFinished) return warnOf(reason, scopes.of(promise));
    if (kept.size >= MAX_KEPT) return;
    const rejection = { reason: new KeptError(reason), scope: scopes.of(promise) };
    kept.add(rejection);
    onceHandled(promise, () => kept.delete(rejection));
  });
  run.atFinish('gather', () => {
    for (const { reason, scope } of kept) warnOf(reason.error, scope);
    kept.clear();
  });
};
