import { toBase64 } from '../../platform/builtins.js';
import { host } from '../../platform/host.js';
import { processState } from '../../platform/process-state.js';
import { fieldOf, firstLine, reasonOf, textOf } from '../../platform/safe-reads.js';
import type { PageState, WatchedPage } from './pages.js';

/** The longest wait for a page to answer. A slower page is probably stuck in a loop or behind a dialog. */
const PATIENCE_MS = 3000;

/** Captures the global document synchronously, then each watched page. It never rejects: failures become notes. */
export async function takePages(): Promise<PageState[]> {
  const pages = [...(processState.watchedPages ?? [])];
  const open = pages.filter((page) => !page.isClosed());
  const closed = open.length === 0 && pages.length > 0 ? [{ note: 'not captured: the page was closed' }] : [];
  return [...takeDocument(), ...closed, ...(await Promise.all(open.map(takePage)))];
}

function takeDocument(): PageState[] {
  const document = fieldOf(globalThis, 'document');
  const html = textOf(fieldOf(document, 'documentElement'), 'outerHTML');
  return html === undefined
    ? []
    : [{ snapshot: (fieldOf(document, 'doctype') ? '<!DOCTYPE html>' : '') + html }];
}

async function takePage(page: WatchedPage): Promise<PageState> {
  const [html, png, browser] = await Promise.allSettled([
    inTime(() => page.content()),
    inTime(() => page.screenshot()),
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

async function inTime<Value>(action: () => Promise<Value>): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const limit = new Promise<never>((_resolve, reject) => {
    timer = host.setTimeout(
      () => reject(new Error(`the page did not answer in ${PATIENCE_MS / 1000} s`)),
      PATIENCE_MS,
    );
  });
  try {
    return await Promise.race([action(), limit]);
  } finally {
    host.clearTimeout(timer);
  }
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
