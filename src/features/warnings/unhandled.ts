import { onceHandled } from '../../adapters/mocha/rejections.js';
import type { Attempt } from '../../observe/attempt.js';
import { asText } from '../../observe/kept-error.js';
import { attemptOf, scopes } from '../../observe/scope.js';
import { isObject, reasonOf } from '../../platform/safe-reads.js';
import type { Site } from '../../platform/site.js';
import { titleText } from '../../report/spans.js';
import { markOf, type Detector, type Suspicion } from './detector.js';

/** The most rejections to keep for the end of the run. */
const MAX_KEPT = 1000;

/** It holds no part of the reason, which may hold the test's values. */
type Rejection = Suspicion & { attempt: Attempt | undefined; mark: ReturnType<typeof markOf> };

const describe = (reason: unknown): string =>
  isObject(reason) ? reasonOf(reason) || 'an error without a message' : `rejected with ${reasonOf(reason)}`;

/** Finds rejections that nothing handled. It waits for the end of the run, since a handler can come at any time. */
export const unhandled: Detector = (run, warn) => {
  const kept = new Set<Rejection>();
  const warnOf = ({ mark, attempt, ...suspicion }: Rejection): unknown =>
    mark.isShown || warn(attempt, suspicion);

  run.moments.rejectionIsUnhandled.on((reason, promise) => {
    if (kept.size >= MAX_KEPT) return;
    const scope = scopes.of(promise);
    const detail = (scope?.kind === 'hook' ? `${titleText(scope.titlePath())}: ` : '') + describe(reason);
    const rejection = {
      attempt: attemptOf(scope),
      site: asText(reason as Site),
      detail,
      mark: markOf(reason),
    };
    if (run.isFinished) return warnOf(rejection);
    kept.add(rejection);
    onceHandled(promise, () => kept.delete(rejection));
  });
  run.atFinish('gather', () => {
    kept.forEach(warnOf);
    kept.clear();
  });
};
