import { testsIn, type Hook, type Test } from './mocha-internals.js';
import type { Run } from './run.js';

export const escapedForRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Whether the run's `--grep`, `--fgrep` and `--invert` let a test run. */
export const passesFilter = ({ runner }: Run, test: Test): boolean =>
  (test.fullTitle().search(runner._grep) !== -1) !== Boolean(runner._invert);

/** Runs only these tests. The others stay in their suites as they do under `--grep`, so their snapshots are kept. */
export function runOnly(run: Run, tests: Test[]): void {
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
  const { grep } = mochaOptions;
  mochaOptions.grep ??= runner._grep;
  // Under --watch, the next run starts from these options.
  run.atFinish('settle', () => (mochaOptions.grep = grep));
  if (!run.isWorker) runner.total = tests.length;
}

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
