import { attachChai, isChai } from './adapters/chai/attach.js';
import { attachProjectChai } from './adapters/chai/find-chai.js';
import { rootHooks } from './adapters/mocha/root-hook.js';
import { guardReports } from './features/reporting/old-reports.js';
import { newChain, observed } from './observe/attempt.js';
import { noteCheck } from './observe/chains.js';
import { ownerOf, scopes } from './observe/scope.js';
import type { Options } from './options/options.js';
import { addConfiguration } from './options/resolve.js';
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
  noteCheck(observed.inside ?? newChain(ownerOf(scopes.current())));
}
