import { idOf, type Runnable } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { toBase64 } from '../../platform/builtins.js';
import { host } from '../../platform/host.js';
import { withoutOwnFrames } from '../../platform/own-frames.js';
import { builtIn } from '../../platform/page-members.js';
import { SCREENSHOT_OPTIONS } from '../../platform/page-protocol.js';
import { processState } from '../../platform/process-state.js';
import { fieldOf, firstLine, isObject, reasonOf, textOf } from '../../platform/safe-reads.js';
import { withFilePaths } from '../../platform/stack-text.js';
import type { CaptureSubject } from '../../report/events.js';
import { titleText } from '../../report/spans.js';
import { withoutHiddenFrames } from '../../stacks/frames.js';

/** What Playwright's and Puppeteer's pages have in common. */
export interface WatchedPage {
  content(): Promise<string>;
  screenshot(options?: object): Promise<Uint8Array | string>;
  isClosed(): boolean;
}

/** A page as it was captured, before it has a file. */
export interface PageState {
  snapshot?: string;
  /** A PNG in Base64. */
  screenshot?: string;
  browser?: string;
  note?: string;
}

/** The longest wait for a page to answer. A slower page is probably stuck in a loop or behind a dialog. */
const PATIENCE_MS = 3000;

/** The tests and hooks whose pages have been captured. */
export const captured = new WeakSet<Runnable>();

export function recordPages({ options, events }: Run, subject: CaptureSubject, pages: PageState[]): void {
  const stack = withoutHiddenFrames(withFilePaths(subject.stack), options.hideFunctionsFrom);
  for (const page of pages) events.emit({ kind: 'page', subject: { ...subject, stack }, page });
}

export function recordFor(run: Run, runnable: Runnable, error: unknown, pages: PageState[]): void {
  const stack = error ? withoutOwnFrames(textOf(error, 'stack') ?? reasonOf(error)) : '';
  const description = titleText(runnable.titlePath());
  recordPages(run, { id: idOf(runnable), description, stack, failed: Boolean(error) }, pages);
}

/** Captures the pages for a test or hook whose result is known, unless that was done. */
export async function captureOnce(run: Run, runnable: Runnable, error: unknown): Promise<void> {
  if (captured.has(runnable)) return;
  captured.add(runnable);
  recordFor(run, runnable, error, await takePages());
}

/** Captures the global document synchronously, then each watched page. It never rejects: failures become notes. */
export async function takePages(): Promise<PageState[]> {
  if (processState.ownPage) return [await takePage(processState.ownPage)];
  const pages = [...(processState.watchedPages ?? [])];
  const open = pages.filter((page) => !page.isClosed());
  const closed = open.length === 0 && pages.length > 0 ? [{ note: 'not captured: the page was closed' }] : [];
  return [...takeDocument(), ...closed, ...(await Promise.all(open.map(takePage)))];
}

const viewOf = (node: unknown): unknown => (isObject(node) ? builtIn(node) : undefined);

function takeDocument(): PageState[] {
  const document = viewOf(fieldOf(globalThis, 'document'));
  const html = textOf(viewOf(fieldOf(document, 'documentElement')), 'outerHTML');
  const doctype = fieldOf(document, 'doctype') ? '<!DOCTYPE html>' : '';
  return html === undefined ? [] : [{ snapshot: doctype + html }];
}

async function takePage(page: WatchedPage): Promise<PageState> {
  const [html, png, browser] = await Promise.allSettled([
    inTime(() => page.content()),
    inTime(() => page.screenshot({ ...SCREENSHOT_OPTIONS })),
    inTime(() => browserOf(page)),
  ]);
  const faults = Object.entries({ HTML: html, screenshot: png }).flatMap(([part, result]) =>
    result.status === 'rejected' ? [`no ${part}: ${firstLine(reasonOf(result.reason))}`] : [],
  );
  return {
    snapshot: html.status === 'fulfilled' ? html.value : undefined,
    screenshot: png.status === 'fulfilled' ? base64Of(png.value) : undefined,
    browser: (browser.status === 'fulfilled' && browser.value) || 'browser',
    note: faults.join('; ') || undefined,
  };
}

export const base64Of = (image: Uint8Array | string): string =>
  typeof image === 'string' ? image.replace(/^data:[^,]*,/, '') : toBase64(image);

function inTime<Value>(action: () => Promise<Value>): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  return new Promise<Value>((resolve, reject) => {
    timer = host.setTimeout(reject, PATIENCE_MS, `the page did not answer in ${PATIENCE_MS / 1000} s`);
    Promise.resolve(action()).then(resolve, reject);
  }).finally(() => host.clearTimeout(timer));
}

function call(holder: unknown, ...names: string[]): unknown {
  return names.reduce((value, name) => {
    const method = fieldOf(value, name);
    return typeof method === 'function' ? (Reflect.apply(method, value, []) as unknown) : undefined;
  }, holder);
}

/** Returns the browser's name. Playwright gives it directly; Puppeteer gives a version, "HeadlessChrome/131.0". */
async function browserOf(page: WatchedPage): Promise<string | undefined> {
  const name =
    call(page, 'context', 'browser', 'browserType', 'name') ?? (await call(page, 'browser', 'version'));
  return typeof name === 'string' ? /^(?:headless)?([a-z]+)/.exec(name.toLowerCase())?.[1] : undefined;
}
