import { observed } from '../../observe/attempt.js';
import { noteOtherAssertion, noteOtherFailure } from '../../observe/chains.js';
import { shielded } from '../../platform/guard.js';
import { construct, defineProperty } from '../../platform/originals.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { captureSite, frameLinesOf } from '../../platform/site.js';
import type { ChaiModule } from './chai-internals.js';

/** The name that V8 gives the function, which Chai assigns as `should.fail`. A bundler may number the variable. */
const SHOULD_FAIL = /\bat (?:Object\.)?should\d*\.fail /;

/** Copies of Chai can share one AssertionError. */
const watched = new WeakSet<object>();

/** `should.fail()` throws without passing through anything that we can wrap. So we listen as its error is made. */
export function watchShouldFail(chai: ChaiModule): void {
  const AssertionError = fieldOf(chai, 'AssertionError');
  if (typeof AssertionError !== 'function' || watched.has(AssertionError)) return;
  watched.add(AssertionError);
  const hear = shielded((error: object) => {
    if (!SHOULD_FAIL.test(frameLinesOf(captureSite(AssertionError, 1))[0] ?? '')) return;
    noteOtherAssertion();
    noteOtherFailure(error, true);
  });
  const made = (error: object): object => {
    if (!observed.inside) hear(error);
    return error;
  };
  // From Chai 5 on, the error is a class, so we intercept its call of `super`. In Chai 4 it is a function that
  // assigns `showDiff`, so we intercept that assignment.
  if (Object.getPrototypeOf(AssertionError) === Error) {
    const trap = (parent: Function, args: unknown[], kind: Function): object =>
      made(construct(parent, args, kind) as object);
    Reflect.setPrototypeOf(AssertionError, new Proxy(Error, { construct: trap }));
    return;
  }
  defineProperty(AssertionError.prototype as object, 'showDiff', {
    configurable: true,
    set(this: object, value: unknown) {
      defineProperty(made(this), 'showDiff', { value, writable: true, enumerable: true, configurable: true });
    },
  });
}

/** Whether `x.should` is Chai's, and not that of should.js. */
export const isShouldOfChai = (): boolean =>
  fieldOf(fieldOf(Object.getOwnPropertyDescriptor(Object.prototype, 'should'), 'get'), 'name') ===
  'shouldGetter';
