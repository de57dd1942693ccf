import { evidenceFor } from '../../explain/evidence.js';
import { observed } from '../../observe/attempt.js';
import { noteOtherAssertion } from '../../observe/chains.js';
import { guarded } from '../../platform/guard.js';
import { loadedFiles, loadFile } from '../../platform/modules.js';
import { apply, wrapMethod } from '../../platform/originals.js';
import { fieldOf, isObject, textOf } from '../../platform/safe-reads.js';
import { needsPatch, tellFailure, type Library } from './library.js';

const TEST_CLASS = /[\\/]supertest[\\/]lib[\\/]test\.js$/;

/** Keeps the response of a failed check. supertest's errors are plain ones, so their stack tells who made them. */
const noteResponse = guarded((error: object, response: unknown): void => {
  const isVerdict = /\n----\n.*supertest[\\/]lib[\\/]test\.js/.test(textOf(error, 'stack') ?? '');
  const text = textOf(response, 'text');
  // A test may well want the error page of a 404, and fail on one of its headers.
  const isOfHeader = !('expected' in error) && textOf(error, 'message')?.startsWith('expected "');
  const mayExplain = Number(fieldOf(response, 'status')) >= 500 || (isVerdict && !isOfHeader);
  const body = /json/.test(textOf(response, 'type') ?? '') ? fieldOf(response, 'body') : text;
  evidenceFor(error).response = { isVerdict, text, body: mayExplain ? body : undefined };
});

/** supertest runs each `.expect()` through the private `_assertFunction`, which returns the error if there is one. */
export const supertest: Library = () => {
  for (const file of loadedFiles().filter((each) => TEST_CLASS.test(each))) {
    const prototype = fieldOf(loadFile(file), 'prototype');
    if (!needsPatch(prototype)) continue;
    wrapMethod(prototype, '_assertFunction', (original, receiver, args) => {
      const before = observed.moments?.progress;
      const error: unknown = apply(original, receiver, args);
      // Do not count an .expect(callback) whose callback made assertions. Those were counted already.
      if (observed.moments?.progress === before) noteOtherAssertion();
      if (!isObject(error)) return error;
      tellFailure(error, { library: 'supertest', name: 'expect', subject: args[1], args: [] });
      noteResponse(error, args[1]);
      return error;
    });
  }
};
