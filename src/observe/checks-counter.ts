import { fieldOf } from '../platform/errors.js';
import { load } from '../platform/load.js';
import { shared } from '../platform/shared.js';
import type { ChaiModule, Member } from './chai-internals.js';
import { newChain, observed } from './state.js';

/** chai-assertions-count, driven by the hooks: it keeps the count that `Assertion.expectAssertions` is held against. */
interface ChecksCounter {
  reset(): void;
  count(): void;
  /** How many checks ran, if not the planned number. */
  mismatch(planned: number): number | undefined;
}

type Statics = Record<'resetAssertsCheck' | 'expectAssertions' | 'checkAssertionsCount', Member>;

export const checksCounter = shared<{ current?: ChecksCounter }>('checks counter', () => ({}));

/**
 * Uses the plugin, which makes a suite's own `chai.use()` of it a no-op, and takes back its two overwrites:
 * the one of `assert` moves the top frame of failures into Chai, and the one of `expect` loses `expect.fail`.
 */
export function useChecksCounter(chai: ChaiModule): void {
  const { prototype } = chai.Assertion;
  const { expect } = chai;
  const check = prototype['assert'];
  const standIn = (): boolean => true;
  prototype['assert'] = standIn;
  chai.use(load('chai-assertions-count'));
  const tick = prototype['assert'] as Member;
  prototype['assert'] = check;
  if (chai.expect !== expect) chai.expect = expect;
  // Where the suite used the plugin first, its overwrite stays in place and counts by itself.
  checksCounter.current ??= drive({ ...(chai.Assertion as unknown as Statics) }, tick);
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

/** The plugin asserts through Chai, and that is no assertion of the user's. */
function unobserved(action: () => unknown): void {
  const outer = observed.inside;
  observed.inside = { ...newChain(undefined), countedIn: observed.hooks };
  try {
    action();
  } finally {
    observed.inside = outer;
  }
}
