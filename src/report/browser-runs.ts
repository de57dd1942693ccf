declare module './events.js' {
  interface RunEvents {
    'page-starts': { specs: string[] };
    'page-prints': { text: string };
    'page-ends': { hasSeenChai: boolean };
  }
}

/** A script as a runner's server sent it. */
export interface Served {
  file: string;
  /** Absent if the file was sent as it is on disk. */
  text?: string | undefined;
  /** The source map that a preprocessor kept beside the text. */
  map?: object | undefined;
}

/** What a runner's adapter knows of its project. */
export interface Project {
  /** The folder that the runner serves. */
  root: string;
  /** Our options, as the user wrote them. */
  options: Record<string, unknown>;
  /** Whether our reporter shows the runs. */
  isReported: boolean;
  color?: boolean | undefined;
  /** Finds the script at the path of a URL. */
  served(path: string): Served | undefined;
  /** Whether the runner gives this file, or what it makes of it, to any client. */
  serves(file: string): boolean;
  /** The texts of the scripts that may hold modules as strings for `eval`. */
  bundles(): string[];
  /** The runner's own mapping of `URL:line:column` to `file:line:column`, for a script whose map we lack. */
  mapPlace?(place: string): string | undefined;
}

/** One page of one browser. Karma runs all specs in a page, and Web Test Runner one. */
export interface Page {
  id: string;
  browser: string;
}

/** One run of the runner, over all its pages. */
export interface BrowserRun {
  /** Whether the report holds a failed test or hook. */
  readonly hasFailures: boolean;
  /** Takes what a page sent, which may be anything. A repeat of an earlier run's message changes no file. */
  receive(page: Page, message: unknown, isRepeat?: boolean): void;
  /** Whether the page has itself reported a failed hook with this message. */
  hasHookFailure(page: Page, message: string): boolean;
  /** Records a failure that only the runner saw, such as a spec that did not load. */
  fail(page: Page, text: string, file?: string): void;
  /** The page will send no more. */
  close(page: Page): void;
  /** Forgets a page that the runner is about to try again. */
  discard(page: Page): void;
  /** Ends the run. `trouble` says why the runner fails it. Returns false if a file could not be written. */
  end(trouble: string | undefined): boolean;
}

export interface RunPlan {
  hasSeveralBrowsers: boolean;
  /** Whether results must wait for the end of their page. */
  holdsResults: boolean;
  specs?: string[];
}

/** What a runner's adapter is given: the half of mocha-lucid that stays in Node. */
export interface BrowserRuns {
  /** Answers a page's question. `spec` is that page's only spec, if it has one. */
  answer(question: unknown, args: unknown[], spec?: string): unknown;
  start(plan: RunPlan): BrowserRun;
}
