import { observed, type OtherAssertion } from '../../observe/attempt.js';
import { shielded } from '../../platform/guard.js';
import { dropOwnFrames } from '../../platform/own-frames.js';
import { processState } from '../../platform/process-state.js';
import { isObject } from '../../platform/safe-reads.js';

/** Patches a library if the tests use it. Returns a promise if the patch is not in place at once. */
export type Library = (specs: string[]) => Promise<void> | void;

declare module '../../platform/process-state.js' {
  interface ProcessState {
    patchedLibraries?: WeakSet<object>;
  }
}

const patched = (processState.patchedLibraries ??= new WeakSet());

/** True the first time that it is asked about an object, so that the object is patched once. */
export const needsPatch = (target: unknown): target is Record<string, unknown> =>
  isObject(target) && !patched.has(target) && Boolean(patched.add(target));

/** Tells of a failure of an assertion that we have wrapped, and takes the wrapper's frame out of its error. */
export const tellFailure = shielded((error: unknown, assertion: OtherAssertion): void => {
  if (!isObject(error)) return;
  dropOwnFrames(error);
  observed.moments?.libraryFails.emit(error, assertion);
});
