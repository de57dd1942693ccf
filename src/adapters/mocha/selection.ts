import { suitesIn, testsIn, type Hook, type Suite, type Test } from './mocha-internals.js';
import type { Run } from './run.js';

/** Whether the run's `--grep`, `--fgrep` and `--invert`, or a feature's choice, let a test run. */
export const passesFilter = ({ runner }: Run, test: Test): boolean =>
  (test.fullTitle().search(runner._grep) !== -1) !== Boolean(runner._invert);

/** Lets features choose and order the tests as the run starts. By then, `--delay` has passed and `.only` is applied. */
export function offerTests(run: Run): void {
  run.moments.runStarts.on(() => run.moments.testsAreCollected.emit(new TestChoice(run)));
}

/** What a feature can do with the collected tests. Each feature sees the choice of those before it. */
export class TestChoice {
  readonly #run: Run;

  constructor(run: Run) {
    this.#run = run;
  }

  /** The tests that will run. */
  tests(): Test[] {
    return testsIn(this.#run.root).filter((test) => passesFilter(this.#run, test));
  }

  /** Runs only these tests. The others stay in their suites as they do under `--grep`, so their snapshots are kept. */
  runOnly(tests: Test[]): void {
    const run = this.#run;
    const { runner, mochaOptions } = run;
    const [chosen, titles] = [new Set(tests), new Set(tests.map((test) => test.fullTitle()))];
    for (const test of testsIn(run.root)) {
      const title = test.fullTitle();
      // Mocha selects by the full title alone, so a test that shares its title with a chosen test is renamed.
      if (titles.has(title) && !chosen.has(test)) test.fullTitle = () => `${title}\0`;
    }
    // A real pattern of thousands of titles would be slow, or too large to compile.
    runner._grep = Object.assign(/chosen tests/, {
      test: (title: string) => titles.has(title),
      [Symbol.search]: (title: string) => (titles.has(title) ? 0 : -1),
    });
    runner._invert = false;
    if (!run.isWorker) runner.total = tests.length;
    if (mochaOptions.grep) return;
    mochaOptions.grep = runner._grep;
    // Under --watch, the next run starts from these options.
    run.atFinish('settle', () => (mochaOptions.grep = undefined));
  }

  /** Sorts the tests of each suite, and its suites. Each stays inside its hooks. */
  sortBy(keyOf: (member: Test | Suite) => string): void {
    this.#run.written.remember();
    for (const suite of suitesIn(this.#run.root)) {
      suite.tests = sortedBy(suite.tests, keyOf);
      suite.suites = sortedBy(suite.suites, keyOf);
    }
  }
}

/** Sorts by code units, which no locale changes. Items with one key keep their order. */
export const sortedBy = <Item>(items: Item[], keyOf: (item: Item) => string): Item[] =>
  items
    .map((item) => ({ item, key: keyOf(item) }))
    .toSorted((one, other) => Number(one.key > other.key) - Number(one.key < other.key))
    .map(({ item }) => item);

const HOOK_KINDS = ['beforeAll', 'beforeEach', 'afterEach', 'afterAll'];

/** Whether a spec file defined a hook outside any suite. Mocha does not record which file did. */
export function hasRootHooksFromSpecs({ root, mochaOptions }: Run): boolean {
  const { rootHooks = {} } = mochaOptions as { rootHooks?: Record<string, unknown> };
  return HOOK_KINDS.some(
    (kind) => (Reflect.get(root, `_${kind}`) as Hook[]).length > [rootHooks[kind] ?? []].flat().length,
  );
}

/** Whether Mocha's command made this run. A test may start another through the API. */
export const isFromCommand = ({ mochaOptions }: Run): boolean => '_' in mochaOptions;
