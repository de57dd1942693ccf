/** The folder that our own frames name in a page, and the part of a URL that leads to our server. */
export const PAGE_FOLDER = '/__mocha-lucid__';

/** Playwright would hide the caret by changing the style of each field, which the page can observe. */
export const SCREENSHOT_OPTIONS = { caret: 'initial' };

/** What a page must know before it loads any spec. Paths have forward slashes. */
export interface PageSettings {
  cwd: string;
  /** The folder that the runner serves. */
  root: string;
  isCi: boolean;
  /** Whether our reporter shows the run. */
  isReported: boolean;
  /** Our options. One that holds code is `true` here, and the page asks Node to run it. */
  options: Record<string, unknown>;
  /** The page's only spec, where the runner opens a page for each. */
  spec?: string;
}

/** What a page can ask of Node. None of these questions changes a file. */
export interface Questions {
  settings(): PageSettings;
  /** The script with the libraries that explain failures and match snapshots. */
  libraries(): string;
  /** Turns each `URL:line:column` into `file:line:column`, through source maps. */
  places(places: string[]): { place: string; script?: string }[];
  /** The code that was served as this file. */
  script(file: string): string;
  stat(file: string): { isFile: boolean; size: number; mtimeMs: number } | undefined;
  read(file: string, maxMegabytes: number): string;
  snapshotPath(title: string): string;
  deserialize(content: string): unknown;
}

export interface Reply {
  answer?: unknown;
  error?: string;
}

declare module './process-state.js' {
  interface ProcessState {
    /** The folder that a browser's runner serves. Suite titles that name files start there. */
    servedFolder?: string;
  }
}
