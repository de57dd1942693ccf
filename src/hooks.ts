import { attachChai, isChai } from './adapters/chai/attach.js';
import { attachProjectChai } from './adapters/chai/find-chai.js';
import { rootHooks } from './adapters/mocha/root-hook.js';
import { guardReports } from './features/reporting/old-reports.js';
import { noteUsersCount } from './observe/chains.js';
import type { Options } from './options/options.js';
import { addConfiguration } from './options/resolve.js';
import { OWN_FOLDER } from './platform/modules.js';
import { join } from './platform/paths.js';
import { extendChai, findChai, loadFeatures, startRun } from './setup.js';

export type { Options, SnapshotFormat, SnapshotSuite } from './options/options.js';

declare global {
  namespace Chai {
    interface ExpectStatic {
      /** Fails the test unless it makes exactly this many assertions. */
      assertions(count: number): void;
      /** Fails the test unless it makes an assertion. */
      hasAssertions(): void;
      /** Like `expect`, but the test goes on after a miss, and fails at its end. Outside a test, a miss throws. */
      soft(value: unknown, message?: string): Assertion;
    }
    interface AssertionStatic {
      /** Fails the test unless it makes exactly this many assertions. */
      expectExpects(count: number): void;
      /** Fails the test unless Chai makes exactly this many checks. */
      expectAssertions(count: number): void;
      resetAssertsCheck(): void;
      checkExpectsCount(): void;
      checkAssertionsCount(): void;
    }
  }
}

attachProjectChai(extendChai);
guardReports();
loadFeatures();

export const mochaHooks: { beforeAll: () => Promise<void> } = rootHooks(startRun, findChai);

/** The options of `new Mocha()` that `withLucid` sets. */
interface LucidOptions {
  reporter: string;
  require: string[];
  rootHooks: { beforeAll: (() => Promise<void>)[] };
}

/**
 * Adds the hooks and the reporter to the options that a tool passes to `new Mocha()`, for a serial or a parallel run.
 * A reporter and hooks that the options have already are kept.
 */
export function withLucid<const Given extends object = object>(
  options?: Given,
): Omit<Given, keyof LucidOptions> & LucidOptions {
  const { reporter, require = [], rootHooks } = (options ?? {}) as Partial<LucidOptions>;
  return {
    ...(options as Given),
    // The tool's Mocha may be installed where it cannot find this package by its name.
    reporter: reporter ?? join(OWN_FOLDER, 'reporter.cjs'),
    // Workers load only `require`, and a serial run reads only `rootHooks`.
    require: [join(OWN_FOLDER, 'hooks.cjs'), require].flat(),
    rootHooks: { ...rootHooks, beforeAll: [mochaHooks.beforeAll, rootHooks?.beforeAll ?? []].flat() },
  };
}

/** Sets options from a file that Mocha requires. `--reporter-option` and the environment override them. */
export function configure(options: Partial<Options>): void {
  addConfiguration(options);
}

/** Counts the assertions of a further copy of Chai. */
export function attach(chai: object): void {
  if (!isChai(chai)) throw new TypeError("attach() takes the Chai module: import * as chai from 'chai'");
  attachChai(chai, extendChai);
}

/** Counts one assertion of another library, such as sinon or supertest, for the running test. */
export function countAssertion(): void {
  noteUsersCount();
}
