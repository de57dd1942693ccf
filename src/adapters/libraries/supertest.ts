import { observed } from '../../observe/attempt.js';
import { noteOtherAssertion } from '../../observe/chains.js';
import { loadedFiles, loadFile } from '../../platform/modules.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { needsPatch, tell, type Library } from './library.js';

const TEST_CLASS = /[\\/]supertest[\\/]lib[\\/]test\.js$/;

const countSoFar = (): number =>
  (observed.attempt?.assertions ?? 0) + (observed.attempt?.otherAssertions ?? 0);

/** supertest runs each `.expect()` through the private `_assertFunction`, which returns the error if there is one. */
export const supertest: Library = () => {
  for (const file of loadedFiles().filter((each) => TEST_CLASS.test(each))) {
    const prototype = fieldOf(loadFile(file), 'prototype');
    const original = fieldOf(prototype, '_assertFunction');
    if (typeof original !== 'function' || !needsPatch(prototype)) continue;
    prototype['_assertFunction'] = function (this: unknown, ...args: unknown[]): unknown {
      const before = countSoFar();
      const error: unknown = Reflect.apply(original, this, args);
      // A function of the user's that makes assertions has been counted by them.
      if (countSoFar() === before) noteOtherAssertion();
      tell({ library: 'supertest', name: 'expect', subject: args[1], args: [] }, error);
      return error;
    };
  }
};
