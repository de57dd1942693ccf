import { absolutePath } from '../platform/paths.js';
import type { Report, TestResult } from '../report/report.js';
import { counted } from '../report/spans.js';
import type { Change, History } from './changes.js';
import { outcomeOf, type Failing, type Outcome } from './failing.js';
import type { Finding, Proof } from './findings.js';
import { smallestSet, type Answer } from './search.js';
import type { Trial, Trials } from './trials.js';

/** How often a test runs alone. One that fails half of the time then goes unnoticed once in 16 times. */
const ALONE_RUNS = 5;

/** How often a result must come again before we believe it. Twice in a row rules out a test that takes turns. */
const CONFIRMING_RUNS = 2;

/** The most failures to search for. One finding often covers hundreds. */
const MAX_SEARCHES = 10;

/** A proof, with the trials that show it for other failing tests too. */
interface Result {
  proof: Proof;
  shownBy?: [trial: Trial, outcome: 'passes' | 'fails'][];
}

const unknown = (reason: string): Result => ({ proof: { kind: 'unknown', reason } });

const isAs = (outcome: Outcome, wanted: 'passes' | 'fails'): boolean =>
  wanted === 'passes' ? outcome === 'passes' : outcome === 'same' || outcome === 'other';

/** Finds out why tests fail, by experiment: chance first, then earlier tests, then changes. */
export class Investigation {
  /** What is being tried now. */
  step = '';
  /** The failures that no finding covers yet. */
  open: Failing[];
  readonly #trials: Trials;
  readonly #report: Report;
  readonly #history: History | undefined;

  constructor(trials: Trials, report: Report, failing: Failing[], history: History | undefined) {
    [this.#trials, this.#report, this.open, this.#history] = [trials, report, failing, history];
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
    // A test may need what other specs set up as they load, or what the tests before it do.
    const alone = { tests, specs: failing.entry && tests.length > 0 ? [] : specs };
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
      const failures = outcomes.filter((outcome) => isAs(outcome, 'fails')).length;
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
    const fails = async (trial: Trial): Promise<Answer> => {
      const outcome = await this.#try(failing, trial);
      return outcome === 'same' ? 'works' : outcome === 'passes' ? 'fails' : 'unclear';
    };
    const after = (some: TestResult[], specs = alone.specs): Trial => ({ tests: [...some, ...tests], specs });
    this.step = `it passes alone; searching ${counted(earlier.length, 'earlier test')}`;
    let found: Trial | undefined;
    if (alone.specs !== all && (await fails(after([], all))) === 'works')
      found = after([], await smallestSet(all, (specs) => fails(after([], specs))));
    for (const specs of new Set([alone.specs, all])) {
      if (found || earlier.length === 0 || (await fails(after(earlier, specs))) !== 'works') continue;
      found = after(await smallestSet(earlier, (some) => fails(after(some, specs))), specs);
    }
    if (!found || !(await this.#holds(failing, found, 'fails')))
      return unknown(
        'it passes alone, and no earlier tests make it fail each time: it may fail by chance, or only in the project',
      );
    const before = found.tests.slice(0, found.tests.length - tests.length);
    const loaded = before.length > 0 ? [] : (found.specs ?? []);
    return {
      proof: { kind: 'order', after: before, loaded, command: this.#trials.commandOf(found) },
      shownBy: [
        [{ ...found, tests: before }, 'fails'],
        [{ ...alone, tests: [] }, 'passes'],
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
    const undoing = (undone: Change[]): Trial => ({ ...trial, undone });
    const context = { ...trial, tests: trial.tests.filter((test) => !failing.tests.includes(test)) };
    // The test may be new, and may need new files. So its own spec is blamed only if the other files cannot be.
    const spec = failing.tests[0] && absolutePath(failing.tests[0].file);
    const outside = changes.filter(({ file }) => file !== spec);
    const sets = [outside, outside.filter(({ before }) => before), changes];
    const distinct = sets.filter(
      ({ length }, at) => length > 0 && sets.findLastIndex((set) => set.length === length) === at,
    );
    let outcome: Outcome = 'unclear';
    this.step = `it fails alone; searching ${counted(changes.length, 'change')} since ${since}`;
    for (const some of distinct) {
      outcome = await this.#try(failing, undoing(some));
      if (outcome !== 'passes') continue;
      const cure = await smallestSet(some, async (undone) => {
        const result = await this.#try(failing, undoing(undone));
        return result === 'passes' ? 'works' : result === 'same' ? 'fails' : 'unclear';
      });
      if (!(await this.#holds(failing, undoing(cure), 'passes')))
        return unknown('it passed with some changes undone, but not each time: it may fail by chance');
      return {
        proof: { kind: 'change', changes: cure, history },
        shownBy: [
          [{ ...context, undone: cure }, 'passes'],
          [context, 'fails'],
        ],
      };
    }
    if (outcome === 'unclear')
      return unknown(`${ruledOut}; with all changes since ${since} undone, it does not run: it may be new`);
    return {
      proof: { kind: 'before', history },
      shownBy: [
        [{ ...context, undone: changes }, 'fails'],
        [context, 'fails'],
      ],
    };
  }

  /** The other failures for which the same trials have the same outcomes. They all run together. */
  async #alsoShown(others: Failing[], { shownBy = [] }: Result): Promise<Failing[]> {
    let alike = shownBy.length > 0 ? others.filter(({ entry }) => entry) : [];
    this.step = `trying that on ${counted(alike.length, 'other failure')}`;
    for (const [trial, wanted] of shownBy) {
      const together = { ...trial, tests: [...trial.tests, ...alike.flatMap(({ tests }) => tests)] };
      for (let count = 0; count < CONFIRMING_RUNS && alike.length > 0; count++) {
        const report = await this.#trials.run(together);
        alike = alike.filter((each) => isAs(outcomeOf(each, report), wanted));
      }
    }
    return alike;
  }

  async #holds(failing: Failing, trial: Trial, wanted: 'passes' | 'fails'): Promise<boolean> {
    for (let count = 0; count < CONFIRMING_RUNS; count++)
      if (!isAs(await this.#try(failing, trial), wanted)) return false;
    return true;
  }

  async #try(failing: Failing, trial: Trial): Promise<Outcome> {
    return outcomeOf(failing, await this.#trials.run(trial));
  }
}
