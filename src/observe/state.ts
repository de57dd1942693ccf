import { shared } from '../platform/shared.js';
import type { Site } from '../platform/site.js';
import type { Call, Outcome } from './evidence.js';

export interface Tally {
  assertions: number;
  checks: number;
}

export interface Plan {
  /** The call as the user wrote it. */
  call: string;
  unit: keyof Tally;
  count: number | 'some';
  site: Site;
}

/** A failed assertion that has not reached Mocha yet. */
export interface CaughtFailure {
  error: object;
  /** `expect.fail()` and its kin: nobody catches one to look at it. */
  unconditional: boolean;
  site?: Site;
}

/** One attempt of one test, from its first `beforeEach` hook on. */
export interface Attempt extends Tally {
  kind: 'attempt';
  phase: 'preparing' | 'running' | 'ended';
  test: { file?: string; title: string; body: string; titlePath(): string[] };
  /** Whether it keeps its open chains, which only the `dangling` warning needs. */
  findsDangling: boolean;
  /** Chains that have checked nothing so far. */
  open: Chain[];
  /** Chains that wait for a promise. */
  pending?: Set<Chain>;
  caught?: CaughtFailure[];
  plans?: Map<string, Plan>;
  /** The counts when `resetAssertsCheck()` was last called, from which plans count. */
  baseline?: Tally;
  onLate(site: Site): void;
}

/** One assertion as its author wrote it, with all that Chai and its plugins do on its behalf. */
export interface Chain {
  kind: 'chain';
  attempt: Attempt | undefined;
  site: Site | undefined;
  /** The last property read, or undefined for a bare `expect(x)`. */
  last: string | undefined;
  /** A stored chain counts once in each test that uses it. */
  countedIn: Tally | undefined;
  reportedLate?: boolean;
  /** The calls that chai-as-promised put off, and how its promise settled. */
  deferred?: Pick<Call, 'name' | 'args'>[];
  outcome?: Outcome;
}

interface Observed {
  attempt: Attempt | undefined;
  /** The chain on whose behalf Chai is running right now; undefined while the user's code runs. */
  inside: Chain | undefined;
  /** Assertions outside any test. */
  hooks: Tally;
  /** How many chains were opened since one last dangled. */
  chainsInARow: number;
}

export const observed = shared<Observed>('observed', () => ({
  attempt: undefined,
  inside: undefined,
  chainsInARow: 0,
  hooks: { assertions: 0, checks: 0 },
}));

export const newChain = (attempt: Attempt | undefined, site?: Site): Chain => ({
  kind: 'chain',
  attempt,
  site,
  last: undefined,
  countedIn: undefined,
});
