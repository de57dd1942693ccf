import {
  definedTest,
  suitesIn,
  testsIn,
  type Hook,
  type Runnable,
  type Suite,
  type Test,
} from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { groupBy } from '../../platform/group-by.js';
import { absolutePath } from '../../platform/paths.js';
import { tellApart, type Owner } from './owners.js';
import { Session, type Refusal, type Request } from './session.js';

/** Tells the snapshot session who is asking, and sends off its ledgers as the run ends. */
export class SnapshotUse {
  readonly #run: Run;
  readonly #session: Session;
  readonly #owners = new Map<Runnable, Owner>();
  /** The latest attempt of each test, and each hook that has ended well. */
  readonly #attempts = new Map<Runnable, Test>();
  readonly #doneHooks = new Set<Runnable>();

  constructor(run: Run) {
    this.#run = run;
    const { runner, root, mochaOptions } = run;
    const hooks = [...suitesIn(root)].flatMap((suite) => [...suite._beforeAll, ...suite._afterAll]);
    const runnables = [...(run.testsBeforeOnly ?? testsIn(root).map(definedTest)), ...hooks];
    const owners = runnables.map((runnable) => this.#newOwner(runnable));
    for (const ofSpec of groupBy(owners, ({ spec }) => spec).values()) tellApart(ofSpec);
    this.#session = new Session(run.options);
    run.moments.hookPasses.on((hook) => this.#doneHooks.add(hook));
    run.moments.attemptIsPrepared.on((test) => {
      const owner = test.currentRetry() > 0 ? this.#owners.get(definedTest(test)) : undefined;
      if (!owner) return;
      this.#attempts.set(definedTest(test), test);
      // The failed attempt's changes are not written, and the retry starts at the first snapshot.
      owner.use = undefined;
    });
    run.atFinish('gather', () => {
      const partial =
        Boolean(mochaOptions.grep) || run.testsBeforeOnly !== undefined || run.hasFailedHook || runner._abort;
      const all = [...this.#owners.values()].filter(({ spec }) => spec !== '');
      for (const ledger of this.#session.ledgers(all, partial))
        run.events.emit({ kind: 'snapshot-ledger', ledger });
    });
  }

  match(request: Request): Refusal | undefined {
    const { currentRunnable, test } = this.#run.runner;
    const isOfTest =
      currentRunnable?.type === 'test' || /^"(?:before|after) each"/.test(currentRunnable?.title ?? '');
    const runnable = isOfTest && test ? definedTest(test) : currentRunnable;
    if (!runnable) throw new Error('a snapshot can only be matched in a test or a hook');
    const owner = this.#owners.get(runnable) ?? this.#newOwner(runnable);
    if (owner.spec === '') throw new Error('a snapshot can only be matched in a spec file');
    return this.#session.match(owner, request);
  }

  #newOwner(runnable: Runnable): Owner {
    const isHook = runnable.type === 'hook';
    const file = runnable.file ?? (isHook ? fileOf(runnable.parent) : undefined);
    const title = (isHook && (runnable as Hook).originalTitle) || runnable.title;
    const titlePath = [...(runnable.parent?.titlePath() ?? []), title];
    const isDone = (): boolean =>
      isHook ? this.#doneHooks.has(runnable) : (this.#attempts.get(runnable) ?? runnable).state === 'passed';
    const owner = { spec: file ? absolutePath(file) : '', titlePath, heading: titlePath, isDone };
    this.#owners.set(runnable, owner);
    return owner;
  }
}

/** The spec of a hook that has no file. A root hook has one only if the run has a single spec. */
function fileOf(suite: Suite | undefined): string | undefined {
  const [file, other] = new Set(suite ? testsIn(suite).map((test) => test.file) : []);
  return other === undefined ? file : undefined;
}
