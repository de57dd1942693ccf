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
 * Uses the plugin, so that a suite's own `chai.use()` of it does nothing. Then undoes its two overwrites: its
 * `assert` would move the top frame of failures into Chai, and its `expect` lacks `expect.fail`.
 */
export function useChecksCounter(chai: ChaiModule): void {
  const plugin = loadFile('chai-assertions-count') as Member;
  const { prototype } = chai.Assertion;
  const [{ expect }, check] = [chai, prototype['assert']];
  chai.use(plugin);
  prototype['assert'] = check;
  if (chai.expect !== expect) chai.expect = expect;
  processState.checksCounter ??= counterOf(plugin, chai);
}

/** Installs the plugin on a stand-in for Chai, so that its count is ours alone, whether or not the suite used it first. */
function counterOf(install: Member, chai: ChaiModule): ChecksCounter {
  function Assertion(...args: unknown[]): unknown {
    return Reflect.construct(chai.Assertion, args);
  }
  const prototype = { assert: (): boolean => true };
  const plugin = Object.assign(Assertion, { prototype }) as unknown as Statics;
  install({ Assertion }, chai.util);
  const tick = prototype.assert;
  const receiver = { __flags: { lockSsfi: true } };
  // A call of the plugin costs as much as an assertion. So it hears of the checks only when a plan asks for them.
  let checks = 0;
  return {
    reset: () => void (checks = 0),
    count: () => void checks++,
    mismatch(planned) {
      try {
        unobserved(() => {
          plugin.resetAssertsCheck.call(receiver);
          for (let told = 0; told < checks; told++) Reflect.apply(tick, receiver, []);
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
