import type { Run } from './adapters/mocha/run.js';
import { activeRun } from './adapters/mocha/runs.js';
import {
  checkCollected,
  pagesOfCollected,
  subjectOfCollected,
  type Collected,
  type FailureSnapshot,
} from './features/captures/collect.js';
import { captureOnce, recordPages } from './features/captures/index.js';
import { takePages, type PageState, type WatchedPage } from './features/captures/take.js';
import { processState } from './platform/process-state.js';
import { fieldOf } from './platform/safe-reads.js';

export type { Collected, FailureSnapshot, WatchedPage };

/** Captures this Playwright or Puppeteer page whenever a test fails. Returns the function that stops it. */
export function watchPage(page: WatchedPage): () => void {
  if (!['content', 'screenshot', 'isClosed'].every((name) => typeof fieldOf(page, name) === 'function')) {
    throw new TypeError('watchPage() takes a Playwright or Puppeteer page: is an await missing?');
  }
  const watchedPages = (processState.watchedPages ??= new Set());
  for (const each of watchedPages) if (each.isClosed()) watchedPages.delete(each);
  watchedPages.add(page);
  activeRun()?.events.emit({ kind: 'captures-on' });
  return () => void watchedPages.delete(page);
}

/** `afterEach(ensureFailureSnapshot)`: captures after a failure, unless that was done. */
export async function ensureFailureSnapshot(): Promise<void> {
  const run = runFor('ensureFailureSnapshot');
  const { test } = run.runner;
  run.events.emit({ kind: 'captures-on' });
  if (test?.state === 'failed') await captureOnce(run, test, test.err ?? 'the test failed');
}

/** The page as it is now, for `collectFailureSnapshot`: the one watched last, or else the global document. */
export async function takeFailureSnapshot(): Promise<Omit<PageState, 'browser'>> {
  const pages = await takePages();
  const withHtml = pages.findLast(({ snapshot }) => snapshot !== undefined);
  return withHtml ?? pages.at(-1) ?? { note: 'there is no page to capture' };
}

/** Records a capture of your own. */
export function collectFailureSnapshot(collected: Collected, done?: () => void): Promise<void> {
  checkCollected(collected);
  const run = runFor('collectFailureSnapshot');
  const record = (pages: PageState[]): void => recordPages(run, subjectOfCollected(collected), pages);
  const pages = pagesOfCollected(collected);
  // A page that was given is recorded synchronously, so that a caller who does not await loses nothing.
  const recorded = Array.isArray(pages) ? Promise.resolve(record(pages)) : pages.then(record);
  return recorded.then(() => done?.());
}

function runFor(name: string): Run {
  const run = activeRun();
  if (!run) throw new Error(`${name}() needs a running test and the hooks: require mocha-lucid/hooks`);
  return run;
}
