import {
  definedTest,
  isEachHook,
  suitesIn,
  testsIn,
  type Hook,
  type Runnable,
  type Suite,
  type Test,
} from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { observed } from '../../observe/attempt.js';
import { groupBy } from '../../platform/group-by.js';
import { absolutePath } from '../../platform/paths.js';
import { fieldOf } from '../../platform/safe-reads.js';
import type { Outline } from './obsolete.js';
import { tellApart, type Owner } from './owners.js';

/** The tests and hooks of a run, as owners of snapshots. Under `--delay`, or by a hook, more are defined as it goes. */
export class Roster {
  readonly #run: Run;
  readonly #owners = new Map<Runnable, Owner>();
  /** The owners that were defined after the specs had loaded. Mocha files them under the last spec, whichever made them. */
  readonly #late: Owner[] = [];
  /** The latest attempt of each retried test, and each hook that has ended well. */
  readonly #attempts = new Map<Runnable, Test>();
  readonly #doneHooks = new Set<Runnable>();

  constructor(run: Run) {
    this.#run = run;
    this.all();
    this.#late.length = 0;
    // Mocha also says that a hook has ended if it called this.skip().
    run.moments.hookPasses.on((hook) => hook.pending || this.#doneHooks.add(hook));
    run.moments.attemptIsPrepared.on((test) => {
      if (test.currentRetry() === 0) return;
      this.#attempts.set(definedTest(test), test);
      // The failed attempt's changes are not written, and the retry starts at the first snapshot.
      delete this.#owners.get(definedTest(test))?.use;
    });
  }

  /** Returns the owner of the code that runs now. */
  current(): Owner {
    const { currentRunnable, test } = this.#run.runner;
    // A test that has timed out runs on, and must not take the snapshots of the next test.
    const starter = observed.inside?.attempt?.test as Test | undefined;
    const isOfTest = currentRunnable?.type === 'test' || isEachHook(currentRunnable);
    const asking = starter?.state === 'failed' ? starter : isOfTest ? test : undefined;
    const runnable = asking ? definedTest(asking) : currentRunnable;
    if (!runnable) throw new Error('a snapshot can only be matched in a test or a hook');
    if (!this.#owners.has(runnable)) this.all();
    return this.#ownerOf(runnable);
  }

  /** Registers the tests and hooks defined since the last call, and returns all owners. */
  all(): Owner[] {
    const { written } = this.#run;
    const hooks = written.suites().flatMap((suite) => [...suite._beforeAll, ...suite._afterAll]);
    const owners = [...written.tests(), ...hooks].map((runnable) => this.#ownerOf(runnable));
    for (const ofSpec of groupBy(owners, ({ spec }) => spec).values()) tellApart(ofSpec);
    return [...this.#owners.values()];
  }

  /** Whether every test had its chance to ask for its snapshots. */
  get isWhole(): boolean {
    const { mochaOptions, root, runner, testsBeforeOnly, hasFailedHook } = this.#run;
    if (mochaOptions.bail && runner.failures > 0) return false;
    return !(mochaOptions.grep || testsBeforeOnly || root.hasOnly() || hasFailedHook || runner._abort);
  }

  outlineOf(spec: string): Outline {
    const suites = [...suitesIn(this.#run.root)].filter(
      ({ file, root }) => !root && absolutePath(file ?? '') === spec,
    );
    const isCutShort = (suite: Suite): boolean =>
      fieldOf(suite, 'pending') === true || suite._beforeAll.some(({ pending }) => pending);
    return {
      suites: suites.map((suite) => suite.titlePath()),
      unproven: [
        ...suites.filter(isCutShort).map((suite) => suite.titlePath()),
        ...this.#late.filter((owner) => owner.spec !== spec).map(({ titlePath }) => titlePath),
      ],
    };
  }

  #ownerOf(runnable: Runnable): Owner {
    const known = this.#owners.get(runnable);
    if (known) return known;
    const isHook = runnable.type === 'hook';
    const file = runnable.file ?? (isHook ? fileOf(runnable.parent) : undefined);
    const title = (isHook && (runnable as Hook).originalTitle) || runnable.title;
    const titlePath = [...(runnable.parent?.titlePath() ?? []), title];
    const isDone = (): boolean => {
      const { state, pending } = this.#attempts.get(runnable) ?? runnable;
      return isHook ? this.#doneHooks.has(runnable) : state === 'passed' && !pending;
    };
    const spec = file ? absolutePath(file) : '';
    const owner = { spec, titlePath, heading: titlePath, body: runnable.body, isDone };
    this.#owners.set(runnable, owner);
    this.#late.push(owner);
    return owner;
  }
}

/** The spec of a hook that has no file. A root hook has one only if the run has a single spec. */
function fileOf(suite: Suite | undefined): string | undefined {
  const [file, other] = new Set(suite ? testsIn(suite).map((test) => test.file) : []);
  return other === undefined ? file : undefined;
}
