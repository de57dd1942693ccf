import { swap } from './originals.js';
import { Captured, readStack } from './script-hashes.js';

/** A captured call stack. V8 formats it only when `stack` is read, which costs ten times as much as the capture. */
export interface Site {
  stack?: string;
}

/** Enough frames to get past Chai and its plugins to the user's line. */
const SEARCH_DEPTH = 30;

// Taken at load, since a test may replace them.
const RealError = Error;
const { isArray } = Array;
const captureStackTrace = Error.captureStackTrace.bind(Error);

/** Captures up to `depth` frames, from the caller of `below` outwards. */
export function captureSite(below: Function, depth = SEARCH_DEPTH): Site {
  const site = new Captured();
  const undo = swap(RealError, 'stackTraceLimit', depth);
  try {
    captureStackTrace(site, below);
  } finally {
    undo();
  }
  return site;
}

/** The lines of a site's frames. A test's own `Error.prepareStackTrace` may give V8's call sites, or anything else. */
export function frameLinesOf(site: Site): string[] {
  const stack = readStack(site);
  if (isArray(stack)) return stack.map((frame) => `    at ${String(frame)}`);
  if (typeof stack !== 'string') return [];
  // V8 starts with a heading. Firefox starts with the first frame, as `name@place`.
  return stack.split('\n').slice(/^.*@.*:\d+:\d+\n/.test(stack) ? 0 : 1);
}

const asGiven = (_error: Error, calls: NodeJS.CallSite[]): NodeJS.CallSite[] => calls;

/** V8's own frames, from the caller of `below` outwards. No stack is formatted, so no source map applies. */
export function callSites(below: Function, depth?: number): NodeJS.CallSite[] {
  const undo = swap(Error, 'prepareStackTrace', asGiven);
  try {
    const calls: unknown = captureSite(below, depth).stack;
    return isArray(calls) ? (calls as NodeJS.CallSite[]) : [];
  } finally {
    undo();
  }
}
