import { shared } from '../platform/shared.js';

/** What Playwright's and Puppeteer's pages have in common. */
export interface WatchedPage {
  content(): Promise<string>;
  screenshot(): Promise<Uint8Array | string>;
  isClosed(): boolean;
}

export const watchedPages = shared('watched pages', () => new Set<WatchedPage>());
