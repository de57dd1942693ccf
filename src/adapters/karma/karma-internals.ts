// The parts of Karma 6 that we use.
import type { Address } from '../../platform/page-requests.js';

export interface Config extends Address {
  basePath: string;
  files: object[];
  frameworks: string[];
  reporters: string[];
  browsers: string[];
  beforeMiddleware?: string[];
  colors: boolean;
  failOnFailingTestSuite?: boolean;
  reportSlowerThan?: number;
  browserDisconnectTolerance: number;
  browserConsoleLogOptions?: { terminal?: boolean; level?: string };
  __karmaWebpackController?: { outputPath: string };
  lucid?: Record<string, unknown>;
  /** The settings of karma-snapshot and karma-failure-snapshots. */
  snapshot?: Record<string, unknown>;
  failureSnapshots?: Record<string, unknown>;
  client: { failureSnapshots?: Record<string, unknown> };
}

export interface Browser {
  id: string;
  name: string;
  disconnectsCount: number;
  /** True while it is idle, as Karma sees it. */
  isConnected(): boolean;
  lastResult: { disconnected: boolean };
}

export interface File {
  path: string;
  /** The path before a preprocessor renamed the file. */
  originalPath: string;
  content?: string | Uint8Array;
  sourceMap?: object;
}

export interface Results {
  exitCode: number;
  success: number;
  failed: number;
  /** Text where Karma could not start the run. */
  error?: boolean | string;
}

/** What Karma knows of a test that has ended. */
export interface TestResult {
  suite: string[];
  description: string;
  time: number;
}

export interface Injector {
  get(service: string): unknown;
}

/** karma-esbuild's service `karmaEsbuildBundlerMap`. A bundle that did not build has an empty map. */
export interface EsbuildBundles {
  has(file: string): boolean;
  get(file: string): { sourcemap: { mappings?: string } };
}

export interface Emitter {
  on(event: string, listener: (...args: never[]) => unknown): void;
}

/** Karma's side of the page: `window.__karma__`. */
export interface Context {
  info(data: object): void;
  error: (...args: unknown[]) => unknown;
  log: (...args: unknown[]) => unknown;
}
