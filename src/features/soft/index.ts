import type { Assertion } from '../../adapters/chai/chai-internals.js';
import { softChain } from '../../adapters/chai/soft-chain.js';
import { activeRun } from '../../adapters/mocha/runs.js';
import type { Attempt } from '../../observe/attempt.js';
import { ownerOf, scopes } from '../../observe/scope.js';
import { onDemand } from '../../platform/modules.js';
import { isObject, textOf } from '../../platform/safe-reads.js';
import { withoutStubs } from '../../platform/stubs.js';
import type { Feature } from '../feature.js';
import type { Misses } from './misses.js';

declare module '../../observe/attempt.js' {
  interface Attempt {
    misses?: Misses;
  }
}

const keeping = onDemand<typeof import('./misses.js')>('#soft');

/** `expect.soft`: the test goes on after a failed assertion (a "miss"), and fails once, at its end. */
export const soft: Feature = {
  withChai({ expect }) {
    // A plugin may have made `expect` a proxy, which throws when an unknown property is read.
    if (Reflect.has(expect, 'soft')) return;
    expect.soft = (...args: unknown[]): unknown => {
      const assertion = expect(...args) as Assertion;
      const attempt = ownerOf(scopes.current());
      return attempt ? softChain(assertion, (error) => keep(error, attempt)) : assertion;
    };
  },

  inTests(run) {
    run.moments.attemptEnds.on((ending) => {
      const { attempt, test } = ending;
      const { misses } = attempt;
      if (!misses) return;
      attempt.misses = undefined;
      // this.skip() ends a test by throwing, and what it throws is no failure.
      const error = test.pending ? undefined : ending.error;
      // A later this.skip() does not undo a miss, and the warnings for tests that passed do not apply.
      test.pending = false;
      ending.hasPassed = false;
      ending.error = error || misses.kept[0]?.error;
      // chai-as-promised's `notify(done)` ends the test with the miss itself.
      const last = error && !misses.has(error) ? error : undefined;
      if (misses.count > 1 || last) ending.error = keeping().errorOf(misses, last, run.isExplained);
    });
  },
};

/** Keeps a miss for the end of its test. Returns false for any other error or a late miss, which is then thrown. */
function keep(error: unknown, attempt: Attempt): boolean {
  if (attempt.phase !== 'running' || !isObject(error) || textOf(error, 'name') !== 'AssertionError')
    return false;
  withoutStubs(() =>
    (attempt.misses ??= new (keeping().Misses)(activeRun()?.options.maxDiffSize === 0)).add(error),
  );
  attempt.moments.errorIsExpected.emit(error);
  return true;
}
