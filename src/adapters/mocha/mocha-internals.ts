// The parts of Mocha that we use, as they are in versions 10, 11 and 12. Most of them are private.

import { VERSION } from '../../platform/process-state.js';
import type { Shard } from '../../report/report.js';

export interface Runnable {
  /** Absent on the stand-in that Mocha makes for an error outside any test. */
  type?: 'test' | 'hook';
  id?: string;
  /** The id, on a test that came from a worker. */
  __mocha_id__?: string;
  title: string;
  body: string;
  file?: string;
  parent?: Suite;
  state?: string;
  pending?: boolean;
  /** Truthy if its function takes `done`. */
  async?: number;
  duration?: number;
  /** The timer of its timeout. */
  timer?: object;
  /** Mocha's own reporters set these two, and users' `afterEach` hooks read them. */
  err?: unknown;
  speed?: 'fast' | 'medium' | 'slow';
  titlePath(): string[];
  fullTitle(): string;
}

export interface Test extends Runnable {
  slow(): number;
  retries(count?: number): number;
  currentRetry(): number;
  /** A retry is a clone; this is the test that the user defined. */
  retriedTest(): Test | null | undefined;
}

export interface Hook extends Runnable {
  fn?: object;
  /** The title before Mocha adds ` for "the test"` to it. */
  originalTitle?: string;
  run(done: Done): void;
}

export interface Suite {
  root: boolean;
  parent?: Suite;
  title: string;
  file?: string;
  tests: Test[];
  suites: Suite[];
  _beforeAll: Hook[];
  _afterAll: Hook[];
  _afterEach: Hook[];
  titlePath(): string[];
  hasOnly(): boolean;
  /** What a worker sends to the main process in the suite's place. */
  serialize(): object;
  _bail?: boolean;
}

export type Done = (error?: unknown, suite?: unknown) => void;

type Listener = (...args: never[]) => unknown;

export interface Runner {
  on(event: string, listener: Listener): void;
  prependListener(event: string, listener: Listener): void;
  emit(event: string, ...args: unknown[]): boolean;
  suite: Suite;
  test?: Test;
  /** The test or hook that runs now, or ran last. */
  currentRunnable?: Runnable;
  total: number;
  /** Becomes the exit code. */
  failures: number;
  stats: { tests: number; passes: number; failures: number; pending: number };
  state: 'idle' | 'running' | 'stopped';
  allowUncaught?: boolean;
  /** Mocha's listener for uncaught errors. */
  uncaught: unknown;
  /** Mocha's listener for unhandled rejections. */
  unhandled: (reason: unknown, promise: object) => void;
  _addEventListener(target: object, name: string, listener: Listener): void;
  _removeEventListener(target: object, name: string, listener: Listener): void;
  _abort: boolean;
  _opts: { delay?: boolean; failZero?: boolean };
  _grep: RegExp;
  _invert?: boolean;
  runTest(done: Done): void;
  /** Runs the current suite's hooks of one kind. */
  hook(kind: string, done: Done): void;
  fail(runnable: Runnable, error: unknown, force?: boolean): void;
  abort(): void;
  isParallelMode(): boolean;
}

export interface MochaOptions {
  reporterOption?: Record<string, unknown>;
  files?: string[];
  /** The files, folders and patterns that the command and the configuration name. */
  spec?: string[];
  /** The flag `--file`. */
  file?: string | string[];
  delay?: boolean;
  parallel?: boolean;
  grep?: unknown;
  bail?: boolean;
  color?: boolean;
  diff?: boolean;
  inlineDiffs?: boolean;
  fullTrace?: boolean;
  dryRun?: boolean;
  failZero?: boolean;
  /** Mocha resets the camel-case twin of this flag. */
  'pass-on-failing-test-suite'?: boolean;
  watch?: boolean;
  exit?: boolean;
  globalTeardown?: unknown[];
  isWorker?: boolean;
  /** Set by our reporter. Workers get these options, but not the name of the reporter. */
  lucidReporter?: boolean;
  /** True if the reporter is one of Mocha's own. None of those has an option that names a file as ours do. */
  lucidBuiltIn?: boolean;
  /** Where this process saves its results, if a tool's main process reports for several. */
  lucidPart?: string;
  /** Our own options, where another reporter or a tool has started ours. */
  lucidOptions?: Record<string, unknown>;
  /** The folder of the workers' journals. It is set only if the main process listens to the workers. */
  lucidJournals?: string;
  /** The seed that the main process drew for a random order. */
  lucidSeed?: number;
  /** The shard that runs, and the specs that it leaves to the others. */
  lucidShard?: { shard: Shard; others: string[] };
}

export interface Mocha {
  suite: Suite;
  files: string[];
  options: MochaOptions;
  _reporter?: unknown;
  _runnerClass?: { prototype: Runner };
  rootHooks(hooks: object): void;
}

export interface HookContext {
  test?: Runnable;
  currentTest?: Test;
  timeout(milliseconds: number): void;
}

export const idOf = (runnable: Runnable): string =>
  runnable.id ?? runnable.__mocha_id__ ?? runnable.fullTitle();

/** Whether this is a `beforeEach` or an `afterEach` hook. Mocha tells a hook's kind only in its title. */
export function isEachHook(runnable: Partial<Hook> | undefined): boolean {
  const title = runnable?.originalTitle ?? runnable?.title ?? '';
  return title.startsWith('"before each"') || title.startsWith('"after each"');
}

/** A hook's titles, without the test that Mocha adds to the last. */
export const titlePathOfHook = ({ parent, originalTitle, title }: Hook): string[] => [
  ...(parent?.titlePath() ?? []),
  originalTitle ?? title,
];

export const OUR_HOOK = Symbol.for(`mocha-lucid@${VERSION}.hook`);

export const isOurHook = ({ fn }: Hook): boolean => fn !== undefined && OUR_HOOK in fn;

/** The `afterEach` hooks of the suites around a test. Those of the root run for every test, and are left out. */
export const afterEachHooksOf = ({ parent }: { parent?: Suite }): Hook[] =>
  parent && !parent.root ? [...parent._afterEach, ...afterEachHooksOf(parent)] : [];

/** Lets a run that has no spec end well. Nothing would call the `run()` of `--delay`, and `--fail-zero` would fail. */
export const passWithoutSpecs = ({ _opts }: Runner): void =>
  void Object.assign(_opts, { delay: false, failZero: false });

export const definedTest = (test: Test): Test => test.retriedTest() ?? test;

/** Yields a suite and all suites inside it, in the order that Mocha runs them. */
export function* suitesIn(suite: Suite): Iterable<Suite> {
  yield suite;
  for (const child of suite.suites) yield* suitesIn(child);
}

export const testsIn = (suite: Suite): Test[] => [...suitesIn(suite)].flatMap(({ tests }) => tests);

/** Under `--delay`, calls `listener` when the specs have defined their tests, before `.only` drops any. */
export function onDelayedStart(root: Suite, listener: () => void): void {
  // The global run() emits this event on the root suite, and the runner listens for it.
  (root as unknown as NodeJS.EventEmitter).prependOnceListener('run', listener);
}
