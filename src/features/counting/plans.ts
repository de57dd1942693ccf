import type { ChaiModule, Member } from '../../adapters/chai/chai-internals.js';
import { observed, type Attempt } from '../../observe/attempt.js';
import { assertionErrorAt } from '../../observe/own-errors.js';
import { ownerOf, scopes } from '../../observe/scope.js';
import { inspect } from '../../platform/builtins.js';
import { loadFile } from '../../platform/modules.js';
import { captureSite, type Site } from '../../platform/site.js';
import { counted } from '../../report/spans.js';

type Unit = 'assertions' | 'checks';

interface Plan {
  /** The call as the user wrote it. */
  call: string;
  unit: Unit;
  count: number | 'some';
  site: Site;
}

declare module '../../observe/attempt.js' {
  interface Attempt {
    plans?: Map<Unit, Plan>;
    /** The counts when `resetAssertsCheck()` was last called. Plans count from there. */
    baseline?: Record<Unit, number>;
  }
}

export function addPlans(chai: ChaiModule): void {
  const { expect, Assertion } = chai;
  // Once Chai has used chai-assertions-count, a suite's own `use()` of it does nothing. Its two overwrites are undone:
  // its `assert` would move the top frame of failures into Chai, and its `expect` lacks `expect.fail`.
  const check = Assertion.prototype['assert'];
  chai.use(loadFile('chai-assertions-count') as Member);
  Assertion.prototype['assert'] = check;
  if (chai.expect !== expect) chai.expect = expect;

  Object.assign(expect, { assertions: planOf('expect.assertions', 'assertions'), hasAssertions });
  const statics = {
    expectExpects: planOf('Assertion.expectExpects', 'assertions'),
    expectAssertions: planOf('Assertion.expectAssertions', 'checks'),
    resetAssertsCheck,
    checkExpectsCount: () => checkNow('assertions'),
    checkAssertionsCount: () => checkNow('checks'),
  };
  for (const [name, method] of Object.entries(statics)) {
    // A second copy of chai-assertions-count must not replace these methods, since its own would count nothing.
    Object.defineProperty(Assertion, name, { get: () => method, set() {}, configurable: true });
  }
}

function planOf(call: string, unit: Unit): (count: unknown) => void {
  return function plan(count) {
    if (typeof count !== 'number' || !Number.isSafeInteger(count) || count < 0) {
      throw new TypeError(`${call}() takes a whole number of 0 or more, not ${inspect(count)}`);
    }
    declare({ call: `${call}(${count})`, unit, count, site: captureSite(plan) });
  };
}

function hasAssertions(): void {
  const site = captureSite(hasAssertions);
  declare({ call: 'expect.hasAssertions()', unit: 'assertions', count: 'some', site });
}

function declare(plan: Plan): void {
  // A test that timed out goes on running. A plan that it declares then must not apply to the next test.
  if (ownerOf(scopes.current())?.phase === 'ended') return;
  const { attempt } = observed;
  if (!attempt || attempt.phase === 'ended')
    throw new Error(`${plan.call} must be called in a test or in a beforeEach hook`);
  // The last plan of a unit wins, so a test can replace the plan of a `beforeEach` hook.
  (attempt.plans ??= new Map()).set(plan.unit, plan);
}

function resetAssertsCheck(): void {
  const { attempt } = observed;
  if (!attempt || attempt.phase === 'ended' || ownerOf(scopes.current())?.phase === 'ended') return;
  attempt.plans = undefined;
  attempt.baseline = { assertions: attempt.assertions, checks: attempt.checks };
}

/** Throws if the running test's plan is unmet. In `afterEach` it does nothing: the plan was checked before. */
function checkNow(unit: Unit): void {
  const attempt = ownerOf(scopes.current());
  const plan = attempt?.phase === 'running' ? attempt.plans?.get(unit) : undefined;
  const error = attempt && plan && errorOf(plan, attempt);
  if (error) throw error;
}

export function unmetPlan(attempt: Attempt): Error | undefined {
  for (const plan of attempt.plans?.values() ?? []) {
    const error = errorOf(plan, attempt);
    if (error) return error;
  }
  return undefined;
}

function errorOf(plan: Plan, attempt: Attempt): Error | undefined {
  const ran = mismatchOf(plan, attempt);
  if (ran === undefined) return undefined;
  const noun = plan.unit === 'checks' ? 'check' : 'assertion';
  const wanted = plan.count === 'some' ? `at least 1 ${noun}` : counted(plan.count, noun);
  return assertionErrorAt(plan.site, `${plan.call}: expected ${wanted}, but ${ran} ran`);
}

/** Returns how many assertions or checks ran, or undefined if that meets the plan. */
function mismatchOf({ unit, count }: Plan, attempt: Attempt): number | undefined {
  const ran = attempt[unit] - (attempt.baseline?.[unit] ?? 0);
  if (count === 'some') return ran > 0 ? undefined : ran;
  return ran === count ? undefined : ran;
}
