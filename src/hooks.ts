import { joinMocha, lucid } from './mocha/root-hooks.js';
import { attachChai, isChai } from './observe/attach.js';
import { countAssertion as count } from './observe/counting.js';
import { attachProjectChai } from './observe/find-chai.js';
import type { Options } from './options/options.js';
import { addConfiguration } from './options/resolve.js';

export type { Options, SnapshotFormat, SnapshotSuite } from './options/options.js';

declare global {
  namespace Chai {
    interface ExpectStatic {
      /** Fails the test unless it makes exactly this many assertions. */
      assertions(count: number): void;
      /** Fails the test unless it makes an assertion. */
      hasAssertions(): void;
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

attachProjectChai();
joinMocha();

export const mochaHooks: { beforeAll: () => Promise<void> } = { beforeAll: lucid };

/** Sets options from a file that Mocha requires. `--reporter-option` and the environment override them. */
export function configure(options: Partial<Options>): void {
  addConfiguration(options);
}

/** Counts the assertions of a further copy of Chai. */
export function attach(chai: object): void {
  if (!isChai(chai)) throw new TypeError("attach() takes the Chai module: import * as chai from 'chai'");
  attachChai(chai);
}

/** Counts one assertion of another library, such as sinon or supertest, for the running test. */
export function countAssertion(): void {
  count();
}
