import type { Runner } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { complain, host } from '../../platform/host.js';
import { absolutePath, reportPath } from '../../platform/paths.js';
import { firstLine, reasonOf } from '../../platform/safe-reads.js';
import { safeText, withoutCommands } from '../../platform/safe-text.js';
import type { BrowserRun, Page, RunPlan } from '../../report/browser-runs.js';
import type { RunEvent } from '../../report/events.js';
import { plainFailure } from '../../report/order.js';
import { textBlock } from '../../report/spans.js';
import { eventsIn, ofPage } from './page-events.js';

const UNSEEN_CHAI =
  "no assertion was counted in the page. If its Chai is part of a bundle, add this there: import 'mocha-lucid/browser';";

const TOTALS = { passed: 'passes', failed: 'failures', pending: 'pending', 'not-run': undefined } as const;

/** The events that act when they arrive, and must not act again. */
const ONCE = new Set(['snapshot-ledger', 'page', 'page-prints']);

interface Progress {
  page: Page;
  held: RunEvent[];
  hookMessages: string[];
  hasEnded: boolean;
  hasFailed: boolean;
}

/** Node has no Mocha in a browser run. To the features, the pages look like the workers of a parallel run. */
export const standInRunner = (): Runner =>
  ({
    stats: { tests: 0, passes: 0, failures: 0, pending: 0 },
    failures: 0,
    isParallelMode: () => true,
  }) as Runner;

/** Feeds the events of all pages into one run, a page at a time, so that their results do not mix. */
export class Pages implements BrowserRun {
  readonly #run: Run;
  readonly #plan: RunPlan;
  readonly #isSnapshotFile: (file: string) => boolean;
  readonly #close: () => number;
  readonly #open = new Map<string, Progress>();
  readonly #tests = new Set<string>();
  readonly #seen = { start: false, chai: false, end: false, trouble: false };

  /** `close` publishes the report, and returns how many files could not be written. */
  constructor(run: Run, plan: RunPlan, isSnapshotFile: (file: string) => boolean, close: () => number) {
    [this.#run, this.#plan, this.#isSnapshotFile, this.#close] = [run, plan, isSnapshotFile, close];
  }

  receive(page: Page, message: unknown, isRepeat = false): void {
    const progress = this.#progressOf(page);
    try {
      for (const event of eventsIn(message)) {
        if (event.kind === 'hook-failure') progress.hookMessages.push(event.hook.failure.message);
        if (!isRepeat || !ONCE.has(event.kind)) progress.held.push(event);
        // A snapshot file may be shared, so a spec that did not run again keeps all of its snapshots.
        else if (event.kind === 'snapshot-ledger')
          progress.held.push({ ...event, ledger: { ...event.ledger, changes: [], unused: undefined } });
      }
    } catch (error) {
      this.#run.fault(`${page.browser} sent results that cannot be read: ${reasonOf(error)}`);
    }
    if (!this.#seen.start) this.#run.moments.runStarts.emit();
    this.#seen.start = true;
    if (!this.#plan.holdsResults && this.#open.values().next().value === progress) this.#release(progress);
  }

  hasHookFailure(page: Page, message: string): boolean {
    return this.#progressOf(page).hookMessages.includes(message);
  }

  fail(page: Page, text: string, file = ''): void {
    const progress = this.#progressOf(page);
    const failure = {
      ...plainFailure('Error', text),
      explanation: [textBlock(...text.trimEnd().split('\n'))],
    };
    const hook = { titlePath: [reportPath(file) || 'the page'], file: reportPath(file), failure };
    progress.hasFailed = true;
    progress.held.push(
      { kind: 'hook-failure', id: '', hook },
      { kind: 'incomplete', reason: firstLine(text) },
    );
  }

  close(page: Page): void {
    const progress = this.#progressOf(page);
    this.#release(progress);
    this.#open.delete(page.id);
    if (!progress.hasEnded && !progress.hasFailed)
      this.#emit({ kind: 'incomplete', reason: `a page of ${page.browser} did not finish its tests` });
  }

  discard(page: Page): void {
    this.#open.delete(page.id);
  }

  end(trouble: string | undefined): boolean {
    const run = this.#run;
    for (const { page } of this.#open.values()) this.close(page);
    if (trouble && !this.#seen.trouble) this.#emit({ kind: 'incomplete', reason: trouble });
    if (this.#seen.end && !this.#seen.chai && run.runner.stats.passes > 0) complain(UNSEEN_CHAI);
    run.finish();
    run.moments.runEnds.emit();
    // Only `run.fault` raises the stand-in's count. The tests' verdicts reach the runner from the page.
    return this.#close() + run.runner.failures === 0;
  }

  #progressOf(page: Page): Progress {
    const progress = this.#open.get(page.id) ?? {
      page,
      held: [],
      hookMessages: [],
      hasEnded: false,
      hasFailed: false,
    };
    this.#open.set(page.id, progress);
    return progress;
  }

  #release(progress: Progress): void {
    const prefix = this.#plan.hasSeveralBrowsers ? [progress.page.browser] : [];
    for (const event of progress.held.splice(0)) {
      progress.hasEnded ||= event.kind === 'page-ends';
      this.#emit(ofPage(event, progress.page, prefix));
    }
  }

  #emit(event: RunEvent): void {
    const { specs, events } = this.#run;
    if (event.kind === 'page-prints') host.writeError(withoutCommands(`${safeText(event.text.trimEnd())}\n`));
    else if (event.kind === 'page-starts')
      specs.push(...event.specs.map(absolutePath).filter((spec) => !specs.includes(spec)));
    else if (event.kind === 'page-ends')
      Object.assign(this.#seen, { end: true }, event.hasSeenChai && { chai: true });
    else if (event.kind === 'snapshot-ledger') {
      const [file, spec] = [absolutePath(event.ledger.file), absolutePath(event.ledger.spec)];
      if (this.#isSnapshotFile(file)) events.emit({ ...event, ledger: { ...event.ledger, file, spec } });
      else
        this.#run.fault(
          `${file} is in no snapshot folder of the project: does the bundle lack a source map?`,
        );
    } else {
      this.#count(event);
      events.emit(event);
    }
  }

  /** Keeps the totals as Mocha would. It can fail a test that has passed, and then counts both. */
  #count(event: RunEvent): void {
    const { stats } = this.#run.runner;
    if (event.kind === 'hook-failure') stats.failures++;
    const total = event.kind === 'test' && TOTALS[event.test.state];
    if (event.kind === 'test' && total) {
      stats[total]++;
      stats.tests = this.#tests.add(event.id).size;
    }
    this.#seen.trouble ||= event.kind === 'incomplete' || stats.failures > 0;
  }
}
