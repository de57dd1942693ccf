import type { Run } from './adapters/mocha/run.js';
import { activeRun } from './adapters/mocha/runs.js';
import {
  checkCollected,
  collect,
  type Collected,
  type FailureSnapshot,
} from './features/captures/collect.js';
import { captureOnce, takePages, type PageState, type WatchedPage } from './features/captures/take.js';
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
  return collect(runFor('collectFailureSnapshot'), collected).then(() => done?.());
}

function runFor(name: string): Run {
  const run = activeRun();
  if (!run) throw new Error(`${name}() needs a running test and the hooks: require mocha-lucid/hooks`);
  return run;
}
