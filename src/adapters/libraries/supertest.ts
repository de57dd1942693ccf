import { loadedFiles, loadFile } from '../../platform/modules.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { needsPatch, tell, type Library } from './library.js';

const TEST_CLASS = /[\\/]supertest[\\/]lib[\\/]test\.js$/;

/** supertest runs each `.expect()` through the private `_assertFunction`, which returns the error if there is one. */
export const supertest: Library = () => {
  for (const file of loadedFiles().filter((each) => TEST_CLASS.test(each))) {
    const prototype = fieldOf(loadFile(file), 'prototype');
    const original = fieldOf(prototype, '_assertFunction');
    if (typeof original !== 'function' || !needsPatch(prototype)) continue;
    prototype['_assertFunction'] = function (this: unknown, ...args: unknown[]): unknown {
      const error: unknown = Reflect.apply(original, this, args);
      tell({ library: 'supertest', name: 'expect', subject: args[1], args: [] }, error);
      return error;
    };
  }
};
