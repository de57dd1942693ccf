/** What Playwright's and Puppeteer's pages have in common. */
export interface WatchedPage {
  content(): Promise<string>;
  screenshot(): Promise<Uint8Array | string>;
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
