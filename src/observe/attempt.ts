import type { Call, Outcome } from '../explain/evidence.js';
import { Moment } from '../platform/moment.js';
import { processState } from '../platform/process-state.js';
import type { Site } from '../platform/site.js';
import type { Warning } from '../report/warning-kinds.js';

/** The assertions of one attempt, or of all the hooks of a run. */
export interface Counts {
  /** Those of Chai, and the calls of `countAssertion()`. */
  assertions: number;
  otherAssertions: number;
  /** The calls of `countAssertion()` alone. */
  countedByUser: number;
}

/** One try of one test, from its first `beforeEach` hook on. A test that is retried has several. */
export interface Attempt extends Counts {
  kind: 'attempt';
  phase: 'preparing' | 'running' | 'ended';
  test: { file?: string; title: string; body: string; titlePath(): string[] };
  /** The moments of the run that the test belongs to. A late assertion can come after that run. */
  moments: CheckMoments;
  /** Chains that have checked nothing so far. */
  open: Chain[];
  /** Chains that wait for a promise. */
  pending?: Set<Chain>;
  checks: number;
  hasPlan?: boolean;
  warnings: Warning[];
  /** True if calls such as `assert.equal()` of node:assert may have gone uncounted. */
  isCountUnsure?: boolean;
  /** True once the test's result has gone to the report. */
  isReported?: boolean;
}

/** One run of one of Mocha's hooks. */
export interface HookRun {
  kind: 'hook';
  titlePath(): string[];
}

/** One assertion as its author wrote it, with all that Chai and its plugins do on its behalf. */
export interface Chain {
  kind: 'chain';
  /** Undefined outside a test. */
  attempt: Attempt | undefined;
  site: Site | undefined;
  /** The last property read, or undefined for a bare `expect(x)`. */
  last: string | undefined;
  /** Where the chain last asserted. A chain that is kept in a variable asserts once in each test that uses it. */
  assertedIn: Attempt | 'hook' | undefined;
  /** Whether the latest step, a plugin's own included, read a method without calling it. */
  isUncalled: boolean;
  isLate?: boolean;
  /** The calls that chai-as-promised put off, and how their promise settled. */
  deferred?: Pick<Call, 'name' | 'args'>[];
  outcome?: Outcome;
  /** What a plugin's `async` method returned. */
  promise?: WeakRef<object>;
}

/** One assertion of a library other than Chai. */
export interface OtherAssertion {
  library: 'node:assert' | 'sinon' | 'supertest';
  name: string;
  /** What was checked: the actual value, the spy or the response. */
  subject: unknown;
  args: unknown[];
}

/** What assertions do in one run. */
export class CheckMoments {
  readonly inHooks: Counts = { assertions: 0, otherAssertions: 0, countedByUser: 0 };
  /** Grows with each assertion and each check of any library, so that a feature can tell whether one has run. */
  progress = 0;
  /** A running test started a chain, by calling this constructor. */
  readonly chainOpens = new Moment<[chain: Chain, constructor: Function]>();
  /** A chain checks something for the first time. Outside a test there is no attempt. */
  readonly chainAsserts = new Moment<[attempt: Attempt | undefined]>();
  /** A chain checks something after its test has ended. */
  readonly chainIsLate = new Moment<[chain: Chain, attempt: Attempt]>();
  readonly lateAssertionFails = new Moment<[error: object, attempt: Attempt]>();
  /** A property or method returned, on a chain of the running test that has asserted. `assert.*` has no flags. */
  readonly stepPasses = new Moment<
    [name: string, subject: unknown, args: unknown[] | undefined, flags?: Call['flags']]
  >();
  /** An assertion of the running test or hook throws its error to the user's code, which is still on the stack. */
  readonly assertionFails = new Moment<[error: object, call: Call]>();
  /** A matcher of ours is sure that it cannot see what it checks. The user's call is still on the stack. */
  readonly checkIsBlind = new Moment<[detail: string]>();
  /** The function that an assertion such as `throw` has called returned or threw. */
  readonly subjectEnds = new Moment<[outcome: Outcome]>();
  /** An assertion such as `throw` or `rejected` caught this error on purpose. */
  readonly errorIsExpected = new Moment<[error: unknown]>();
  /** An assertion runs that is no chain, such as one of node:assert. Outside a test there is no attempt. */
  readonly otherAsserts = new Moment<[attempt: Attempt | undefined]>();
  /** Such an assertion makes its error, which has no stack yet. An unconditional one is a `fail()`. */
  readonly otherFails = new Moment<[error: object, isUnconditional: boolean]>();
  /** Another library fails, in a test or a hook. The caller of node:assert or sinon is still on the stack. */
  readonly libraryFails = new Moment<[error: object, assertion: OtherAssertion]>();
}

interface Observed {
  /** The latest attempt, and the moments of the current run. */
  attempt: Attempt | undefined;
  moments: CheckMoments | undefined;
  /** The test or hook that Mocha is waiting for. */
  running?: Attempt | HookRun;
  /** The modules of node:assert whose named imports are counted. It is undefined where node:assert is not watched. */
  namedImports?: Set<string>;
  /** The chain on whose behalf Chai is running right now; undefined while the user's code runs. */
  inside: Chain | undefined;
  /** The name that the user's code last read on a chain, until that property or method runs. */
  unusedName?: string;
}

declare module '../platform/process-state.js' {
  interface ProcessState {
    observed?: Observed;
  }
}

export const observed = (processState.observed ??= {
  attempt: undefined,
  moments: undefined,
  inside: undefined,
});

/** Has the optional fields that every test gets, since adding a field later costs an allocation. */
export function newAttempt(test: Attempt['test'], moments: CheckMoments): Attempt {
  return {
    kind: 'attempt',
    phase: 'preparing',
    test,
    moments,
    open: [],
    pending: undefined,
    assertions: 0,
    otherAssertions: 0,
    countedByUser: 0,
    checks: 0,
    hasPlan: undefined,
    warnings: [],
    isReported: undefined,
  };
}

export function newChain(attempt: Attempt | undefined): Chain {
  return {
    kind: 'chain',
    attempt,
    site: undefined,
    last: undefined,
    assertedIn: undefined,
    isUncalled: false,
  };
}
