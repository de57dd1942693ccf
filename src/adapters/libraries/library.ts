import { observed, type CheckMoments } from '../../observe/attempt.js';
import { shielded } from '../../platform/guard.js';
import { Moment } from '../../platform/moment.js';
import { withoutOwnFrames } from '../../platform/own-frames.js';
import { processState } from '../../platform/process-state.js';
import { isObject, textOf } from '../../platform/safe-reads.js';

/** One assertion of a library other than Chai. */
export interface ForeignAssertion {
  library: 'node:assert' | 'sinon' | 'supertest';
  name: string;
  /** What was checked: the actual value, the spy or the response. */
  subject: unknown;
  args: unknown[];
}

/** What the other assertion libraries do in one run. */
export class LibraryMoments {
  /** sinon and supertest tell of these. node:assert does not. */
  readonly assertionPasses = new Moment<[assertion: ForeignAssertion]>();
  /** The caller of node:assert or sinon is still on the stack. An error of node:assert has no stack yet. */
  readonly assertionFails = new Moment<[error: object, assertion: ForeignAssertion]>();
}

/** Patches a library if the tests use it. Returns a promise if the patch is not in place at once. */
export type Library = (specs: string[]) => Promise<void> | void;

declare module '../../platform/process-state.js' {
  interface ProcessState {
    foreign?: { moments: WeakMap<CheckMoments, LibraryMoments>; patched: WeakSet<object> };
  }
}

const foreign = (processState.foreign ??= { moments: new WeakMap(), patched: new WeakSet() });

export function libraryMoments(checks: CheckMoments): LibraryMoments {
  let moments = foreign.moments.get(checks);
  if (!moments) foreign.moments.set(checks, (moments = new LibraryMoments()));
  return moments;
}

/** The moments of the run whose tests execute now. */
export const currentMoments = (): LibraryMoments | undefined =>
  observed.moments && foreign.moments.get(observed.moments);

/** True the first time that it is asked about an object, so that the object is patched once. */
export const needsPatch = (target: unknown): target is Record<string, unknown> =>
  isObject(target) && !foreign.patched.has(target) && Boolean(foreign.patched.add(target));

/** Tells how an assertion that we have wrapped ended, and takes the wrapper's frame out of its error. */
export const tell = shielded((assertion: ForeignAssertion, error?: unknown): void => {
  if (!isObject(error)) return currentMoments()?.assertionPasses.emit(assertion);
  const stack = textOf(error, 'stack');
  if (stack !== undefined) Reflect.set(error, 'stack', withoutOwnFrames(stack));
  currentMoments()?.assertionFails.emit(error, assertion);
});
