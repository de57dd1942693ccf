import { absolutePath } from '../platform/paths.js';
import type { Report, TestResult } from '../report/report.js';
import { counted } from '../report/spans.js';
import { relatedChanges, type Change, type History } from './changes.js';
import { failingIn, outcomeOf, type Failing, type Outcome } from './failing.js';
import type { Finding, Proof } from './findings.js';
import { smallestSet, workingPart, type Answer } from './search.js';
import type { Trial, Trials } from './trials.js';

/** How often a test runs alone. One that fails half of the time then goes unnoticed once in 16 times. */
const ALONE_RUNS = 5;

/** How often a result must come again before we believe it. Twice in a row rules out a test that takes turns. */
const CONFIRMING_RUNS = 2;

/** The most failures to search for. One finding often covers hundreds. */
const MAX_SEARCHES = 10;

/** A trial, and how a test that is added to it must end. */
type Demand = [trial: Trial, isMet: (outcome: Outcome) => boolean];

/** A proof, and the demands that another test must meet to be covered by it. */
interface Result {
  proof: Proof;
  demands?: Demand[];
}

const unknown = (reason: string): Result => ({ proof: { kind: 'unknown', reason } });

const passes = (outcome: Outcome): boolean => outcome === 'passes';
const fails = (outcome: Outcome): boolean => outcome === 'same' || outcome === 'other';

/** The sets that lack one of the items. One item alone gives none. */
const lackingOne = <Item>(items: Item[]): Item[][] =>
  items.length > 1 ? items.map((_, index) => items.toSpliced(index, 1)) : [];

/** What an outcome means to a search for a trial that ends as `wanted`. */
const answerTo = (outcome: Outcome, wanted: 'passes' | 'same'): Answer =>
  outcome === wanted ? 'works' : outcome === 'passes' || outcome === 'same' ? 'fails' : 'unclear';

/** Finds out why tests fail, by experiment: chance first, then earlier tests, then changes. */
export class Investigation {
  /** What is being tried now. */
  step = '';
  /** The failures that no finding covers yet. */
  open: Failing[];
  readonly #trials: Trials;
  readonly #report: Report;
  readonly #history: History | undefined;

  constructor(trials: Trials, report: Report, history: History | undefined) {
    this.open = failingIn(report);
    this.#trials = trials;
    this.#report = report;
    this.#history = history;
  }

  async *findings(): AsyncIterable<Finding> {
    for (let count = 0; this.open[0]; count++) {
      const [first, ...rest] = this.open as [Failing, ...Failing[]];
      const isOver = count === MAX_SEARCHES;
      const result = isOver
        ? unknown(`not examined: this stops after ${MAX_SEARCHES} findings`)
        : await this.#examine(first);
      const alike =
        result.proof.kind === 'unknown'
          ? rest.filter(({ cause }) => isOver || cause === first.cause)
          : await this.#alsoShown(rest, result);
      const covered = new Set([first, ...alike]);
      // Each other cause gets its turn before this one gets another.
      this.open = rest
        .filter((each) => !covered.has(each))
        .toSorted((one, other) => Number(one.cause === first.cause) - Number(other.cause === first.cause));
      yield { ...result.proof, failing: [...covered] };
    }
  }

  async #examine(failing: Failing): Promise<Result> {
    const { tests } = failing;
    const { specs } = this.#trials;
    const earlier = this.#before(tests[0]);
    const alone = { tests, specs: failing.entry && tests.length > 0 ? [] : specs };
    // A test may need what other specs set up as they load, or what the tests before it do. The first that serves is used.
    const settings: Trial[] = [
      alone,
      { tests, specs },
      { tests: [...earlier.filter(({ file }) => file === tests[0]?.file), ...tests], specs },
      { tests: [...earlier, ...tests], specs },
    ];
    this.step = 'running it alone';
    for (const trial of settings) {
      const outcomes = [await this.#try(failing, trial)];
      if (outcomes[0] === 'other' || outcomes[0] === 'unclear') continue;
      while (outcomes.length < ALONE_RUNS) outcomes.push(await this.#try(failing, trial));
      const failures = outcomes.filter(fails).length;
      if (!outcomes.includes('passes')) return this.#findChange(failing, trial);
      if (trial.tests !== tests)
        return unknown('it cannot run alone, and it passes at times after the tests before it');
      return failures > 0
        ? { proof: { kind: 'flaky', runs: ALONE_RUNS, failures } }
        : this.#findEarlier(failing, trial, earlier);
    }
    return unknown(
      'in a copy of the project it does not fail in the same way, so no trial would prove anything',
    );
  }

  #before(test: TestResult | undefined): TestResult[] {
    const { tests } = this.#report;
    return tests
      .slice(0, test ? tests.indexOf(test) : 0)
      .filter(({ state }) => state === 'passed' || state === 'failed');
  }

  async #findEarlier(failing: Failing, alone: Trial, earlier: TestResult[]): Promise<Result> {
    const { tests } = failing;
    const all = this.#trials.specs;
    const breaks = async (trial: Trial): Promise<Answer> => answerTo(await this.#try(failing, trial), 'same');
    const after = (some: TestResult[], specs = alone.specs): Trial => ({ tests: [...some, ...tests], specs });
    this.step = `it passes alone; searching ${counted(earlier.length, 'earlier test')}`;
    let found: Trial | undefined;
    // A spec may do the harm as it loads, or through its root hooks.
    if (alone.specs !== all && (await breaks(after([], all))) === 'works')
      found = after([], await smallestSet(all, (specs) => breaks(after([], specs))));
    for (const specs of new Set([alone.specs, all])) {
      if (found || earlier.length === 0 || (await breaks(after(earlier, specs))) !== 'works') continue;
      found = after(await smallestSet(earlier, (some) => breaks(after(some, specs))), specs);
    }
    if (!found || !(await this.#holds(failing, found, fails)))
      return unknown(
        'it passes alone, and no earlier tests make it fail each time: it may fail by chance, or only in the project',
      );
    const before = found.tests.slice(0, found.tests.length - tests.length);
    const loaded = before.length > 0 ? [] : (found.specs ?? []);
    return {
      proof: { kind: 'order', after: before, loaded, command: this.#trials.commandOf(found) },
      demands: [
        [{ ...found, tests: before }, fails],
        [{ ...alone, tests: [] }, passes],
        ...lackingOne(before).map((fewer): Demand => [{ ...found, tests: fewer }, passes]),
      ],
    };
  }

  async #findChange(failing: Failing, trial: Trial): Promise<Result> {
    const history = this.#history;
    const ruledOut = `it fails ${ALONE_RUNS} times of ${ALONE_RUNS}, so chance and order are ruled out`;
    if (!history) return unknown(`${ruledOut}; without git, there are no changes to try`);
    const { changes, since } = history;
    if (changes.length === 0)
      return unknown(
        `${ruledOut}; nothing has changed since ${since}, so try --since with an older revision`,
      );
    this.step = `it fails alone; searching ${counted(changes.length, 'change')} since ${since}`;
    // The searches below overlap, and none should repeat a trial.
    const outcomes = new Map<string, Outcome>();
    const undoing = async (undone: Change[]): Promise<Outcome> => {
      const key = changes.map((change) => Number(undone.includes(change))).join('');
      const outcome = outcomes.get(key) ?? (await this.#try(failing, { ...trial, undone }));
      outcomes.set(key, outcome);
      return outcome;
    };
    const cures = async (groups: (Change | Change[])[]): Promise<Answer> =>
      answerTo(await undoing(groups.flat()), 'passes');

    // The test may be new. So its own spec is blamed only if the other files cannot be.
    const spec = failing.tests[0] && absolutePath(failing.tests[0].file);
    const groups = relatedChanges(changes, spec);
    const outside = groups.filter((group) => group.some(({ file }) => file !== spec));
    const enough = (await workingPart(outside, cures)) ?? ((await cures(groups)) === 'works' && groups);
    // The earlier tests that it needs, to which other failing tests can be added.
    const context = { ...trial, tests: trial.tests.filter((test) => !failing.tests.includes(test)) };
    if (!enough) {
      return (await undoing(changes)) === 'unclear'
        ? unknown(`${ruledOut}; with all changes since ${since} undone, it does not run: it may be new`)
        : {
            proof: { kind: 'before', history },
            demands: [
              [{ ...context, undone: changes }, fails],
              [context, fails],
            ],
          };
    }
    const neededGroups = await smallestSet(enough, cures);
    const cure = await smallestSet(neededGroups.flat(), cures);
    if (!(await this.#holds(failing, { ...trial, undone: cure }, passes)))
      return unknown('it passed with some changes undone, but not each time: it may fail by chance');
    return {
      proof: { kind: 'change', changes: changes.filter((change) => cure.includes(change)), history },
      demands: [
        [{ ...context, undone: cure }, passes],
        [context, fails],
        // A test that fewer changes cure gets a finding of its own.
        ...lackingOne(cure).map((undone): Demand => [{ ...context, undone }, (outcome) => !passes(outcome)]),
      ],
    };
  }

  /** The other failures for which the same trials have the same outcomes. They all run together. */
  async #alsoShown(others: Failing[], { demands = [] }: Result): Promise<Failing[]> {
    let alike = demands.length > 0 ? others.filter(({ entry }) => entry) : [];
    this.step = `trying that on ${counted(alike.length, 'other failure')}`;
    for (const [trial, isMet] of demands) {
      const together = { ...trial, tests: [...trial.tests, ...alike.flatMap(({ tests }) => tests)] };
      for (let count = 0; count < CONFIRMING_RUNS && alike.length > 0; count++) {
        const report = await this.#trials.run(together);
        alike = alike.filter((each) => isMet(outcomeOf(each, report)));
      }
    }
    return alike;
  }

  async #holds(failing: Failing, trial: Trial, isMet: Demand[1]): Promise<boolean> {
    for (let count = 0; count < CONFIRMING_RUNS; count++)
      if (!isMet(await this.#try(failing, trial))) return false;
    return true;
  }

  async #try(failing: Failing, trial: Trial): Promise<Outcome> {
    return outcomeOf(failing, await this.#trials.run(trial));
  }
}
