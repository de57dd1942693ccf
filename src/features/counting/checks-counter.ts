import type { ChaiModule, Member } from '../../adapters/chai/chai-internals.js';
import { newChain, observed } from '../../observe/attempt.js';
import { loadFile } from '../../platform/modules.js';
import { processState } from '../../platform/process-state.js';
import { fieldOf } from '../../platform/safe-reads.js';

/** chai-assertions-count, driven by the hooks: it keeps the count that `Assertion.expectAssertions` is held against. */
interface ChecksCounter {
  reset(): void;
  count(): void;
  /** Returns how many checks ran, or undefined if that is the planned number. */
  mismatch(planned: number): number | undefined;
}

type Statics = Record<'resetAssertsCheck' | 'expectAssertions' | 'checkAssertionsCount', Member>;

declare module '../../platform/process-state.js' {
  interface ProcessState {
    checksCounter?: ChecksCounter;
  }
}

/**
 * Loads the plugin, so that a suite's own `chai.use()` of it does nothing. Then undoes its two overwrites: its
 * `assert` would move the top frame of failures into Chai, and its `expect` lacks `expect.fail`.
 */
export function useChecksCounter(chai: ChaiModule): void {
  const { prototype } = chai.Assertion;
  const { expect } = chai;
  const check = prototype['assert'];
  const standIn = (): boolean => true;
  prototype['assert'] = standIn;
  chai.use(loadFile('chai-assertions-count') as Member);
  const tick = prototype['assert'] as Member;
  prototype['assert'] = check;
  if (chai.expect !== expect) chai.expect = expect;
  // Where the suite used the plugin first, its overwrite stays in place and counts by itself.
  processState.checksCounter ??= drive({ ...(chai.Assertion as unknown as Statics) }, tick);
}

function drive(plugin: Statics, tick: Member): ChecksCounter {
  const receiver = { __flags: { lockSsfi: true } };
  return {
    reset: () => unobserved(() => plugin.resetAssertsCheck.call(receiver)),
    count: () => void Reflect.apply(tick, receiver, []),
    mismatch(planned) {
      try {
        unobserved(() => {
          plugin.expectAssertions.call(receiver, planned);
          plugin.checkAssertionsCount.call(receiver);
        });
        return undefined;
      } catch (error) {
        return Number(fieldOf(error, 'actual'));
      }
    },
  };
}

/** Runs the plugin's own assertions without counting them as the user's. */
function unobserved(action: () => unknown): void {
  const outer = observed.inside;
  observed.inside = { ...newChain(undefined), assertedIn: 'hook' };
  try {
    action();
  } finally {
    observed.inside = outer;
  }
}
