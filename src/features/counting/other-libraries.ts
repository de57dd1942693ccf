import { watchLibraries } from '../../adapters/libraries/index.js';
import { libraryMoments } from '../../adapters/libraries/library.js';
import { countNodeAssert, nodeAssert } from '../../adapters/libraries/node-assert.js';
import type { Feature } from '../feature.js';

/** Has node:assert, sinon and supertest announce their assertions, for `counting`. It needs Node. */
export const otherLibraries: Feature = {
  atLoad: () => void nodeAssert([]),

  inTests(run) {
    libraryMoments(run.checks);
    run.moments.attemptStarts.on(
      (attempt) => countNodeAssert(attempt.test.body) || (attempt.isCountUnsure = true),
    );
    run.moments.hookStarts.on(({ body }) => countNodeAssert(body));
    const ready = watchLibraries(run.specs);
    if (ready) run.waitFor(ready);
  },
};
