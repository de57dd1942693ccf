import type { Library } from '../../adapters/libraries/library.js';
import { countNodeAssert, nodeAssert } from '../../adapters/libraries/node-assert.js';
import { sinon } from '../../adapters/libraries/sinon.js';
import { supertest } from '../../adapters/libraries/supertest.js';
import type { Feature } from '../feature.js';

const LIBRARIES: Library[] = [nodeAssert, sinon, supertest];

/** Has other libraries announce their assertions and their failures. It needs Node. */
export const otherLibraries: Feature = {
  atLoad: () => void nodeAssert([]),

  inTests(run) {
    run.moments.attemptStarts.on(
      (attempt) => countNodeAssert(attempt.test.body) || (attempt.isCountUnsure = true),
    );
    run.moments.hookStarts.on(({ body }) => countNodeAssert(body));
    const waits = LIBRARIES.flatMap((patch) => patch(run.specs) ?? []);
    if (waits.length > 0) run.waitFor(Promise.allSettled(waits));
  },
};
