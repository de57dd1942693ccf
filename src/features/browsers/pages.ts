import type { Runner } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { complain, host } from '../../platform/host.js';
import { inOneWrite } from '../../platform/one-write.js';
import { absolutePath, reportPath } from '../../platform/paths.js';
import { reasonOf } from '../../platform/safe-reads.js';
import { safeText, withoutCommands } from '../../platform/safe-text.js';
import type { BrowserRun, Page, RunPlan } from '../../report/browser-runs.js';
import type { RunEvent } from '../../report/events.js';
import type { FileAccess } from './file-access.js';
import { Inbox } from './inbox.js';
import { eventsIn, ofPage } from './page-events.js';

const UNSEEN_CHAI =
  "a page has a Chai that we cannot see, so nothing is counted there. Add this to its bundle: import 'mocha-lucid/browser'; or window.chai = require('chai');";

const TOTALS = { passed: 'passes', failed: 'failures', pending: 'pending', 'not-run': undefined } as const;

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
  readonly #access: FileAccess;
  readonly #close: () => number;
  readonly #open = new Map<string, Inbox>();
  readonly #closed = new Set<string>();
  readonly #tests = new Set<string>();
  readonly #seen = { start: false, unseenChai: false, trouble: false };

  /** `close` publishes the report, and returns how many files could not be written. */
  constructor(run: Run, plan: RunPlan, access: FileAccess, close: () => number) {
    [this.#run, this.#plan, this.#access, this.#close] = [run, plan, access, close];
  }

  get hasFailures(): boolean {
    return this.#run.runner.stats.failures > 0;
  }

  receive(page: Page, message: unknown, isRepeat = false): void {
    if (this.#closed.has(page.id)) return;
    const inbox = this.#inboxOf(page);
    try {
      inbox.add(eventsIn(message), isRepeat);
    } catch (error) {
      this.#run.fault(`${page.browser} sent results that cannot be read: ${reasonOf(error)}`);
    }
    if (!this.#seen.start) this.#run.moments.runStarts.emit();
    this.#seen.start = true;
    const isFirst = this.#open.values().next().value === inbox;
    if (isFirst && !this.#plan.holdsResults && inbox.hasSeenChai) this.#release(inbox);
  }

  hasHookFailure(page: Page, message: string): boolean {
    // The runner has an uncaught error in the browser's words, which quote its message.
    const isSame = (ours: string): boolean =>
      message === ours || (message.startsWith('Uncaught ') && message.includes(ours));
    return this.#open.get(page.id)?.hookMessages.some(isSame) === true;
  }

  fail(page: Page, text: string, file = ''): void {
    this.#inboxOf(page).fail(text, reportPath(file));
  }

  close(page: Page): void {
    const inbox = this.#inboxOf(page);
    this.#release(inbox);
    this.#open.delete(page.id);
    this.#closed.add(page.id);
    this.#seen.unseenChai ||= inbox.hasUnseenChai;
    if (!inbox.hasEnded)
      this.#emit({ kind: 'incomplete', reason: `a page of ${page.browser} did not finish its tests` });
  }

  discard(page: Page): void {
    this.#open.delete(page.id);
  }

  end(trouble: string | undefined): boolean {
    const run = this.#run;
    for (const { page } of this.#open.values()) this.close(page);
    if (trouble && !this.#seen.trouble) this.#emit({ kind: 'incomplete', reason: trouble });
    if (this.#seen.unseenChai) complain(UNSEEN_CHAI);
    run.finish();
    run.moments.runEnds.emit();
    // Only `run.fault` raises the stand-in's count. The tests' verdicts reach the runner from the page.
    return this.#close() + run.runner.failures === 0;
  }

  #inboxOf(page: Page): Inbox {
    if (!this.#open.has(page.id)) this.#open.set(page.id, new Inbox(page));
    return this.#open.get(page.id) as Inbox;
  }

  #release(inbox: Inbox): void {
    const prefix = this.#plan.hasSeveralBrowsers ? [inbox.page.browser] : [];
    inOneWrite(() => {
      for (const event of inbox.take()) this.#emit(ofPage(event, inbox.page, prefix));
    });
  }

  #emit(event: RunEvent): void {
    const { specs, events } = this.#run;
    if (event.kind === 'page-prints') host.writeError(withoutCommands(`${safeText(event.text.trimEnd())}\n`));
    else if (event.kind === 'page-starts')
      specs.push(...event.specs.map(absolutePath).filter((spec) => !specs.includes(spec)));
    else if (event.kind === 'snapshot-ledger') {
      const [file, spec] = [absolutePath(event.ledger.file), absolutePath(event.ledger.spec)];
      if (this.#access.isSnapshotFile(file))
        events.emit({ ...event, ledger: { ...event.ledger, file, spec } });
      else
        this.#run.fault(
          `${file} is in no snapshot folder of the project: is it linked to another place, or does the bundle lack a source map?`,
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
