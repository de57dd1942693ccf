// The parts of Web Test Runner that we use.
import type { Request } from '../../platform/page-requests.js';

export interface Launcher {
  name: string;
  /** Puppeteer's and Playwright's launchers have this. */
  getPage?(session: string): { screenshot(options: object): Promise<Uint8Array> };
  /** WebDriver's launcher has this. */
  takeScreenshot?(session: string, locator: string): Promise<Uint8Array>;
}

/** One spec in one browser. */
export interface Session {
  id: string;
  testFile: string;
  browser: Launcher;
  group: { name: string };
  status: string;
  passed?: boolean;
  errors: { name?: string; message?: string; stack?: string }[];
  logs: unknown[][];
  request404s: string[];
}

interface Sessions {
  get(id: string): Session | undefined;
  all(): Iterable<Session>;
  on(event: 'session-status-updated', listener: (session: Session) => void): void;
}

export interface CoverageConfig {
  report?: boolean;
  reportDir?: string;
  reporters?: string[];
  threshold?: Record<string, number>;
}

export interface ReporterArgs {
  config: { watch?: boolean; manual?: boolean; coverageConfig?: CoverageConfig };
  sessions: Sessions;
  browsers: Launcher[];
  testFiles: string[];
}

export interface RunEnd {
  sessions: Session[];
  focusedTestFile?: string;
  testCoverage?: { passed: boolean; summary: Record<string, { pct: number | string }> };
}

/** A request and its response, in Koa. */
export interface Context {
  req: Request;
  path: string;
  URL: URL;
  status: number;
  type: string;
  body: unknown;
  set(header: string, value: string): void;
  response: { is(...types: string[]): unknown };
}

export interface Config {
  plugins?: object[];
  middleware?: Function[];
  reporters?: object[];
}
