import { fieldOf } from './safe-reads.js';

/** A captured call stack. V8 formats it only when `stack` is read, which costs ten times as much as the capture. */
export interface Site {
  stack?: string;
}

/** Enough frames to get past Chai and its plugins to the user's line. */
const SEARCH_DEPTH = 30;

const captureStackTrace = Error.captureStackTrace.bind(Error);

/** Captures up to `depth` frames, from the caller of `below` outwards. */
export function captureSite(below: Function, depth = SEARCH_DEPTH): Site {
  const site: Site = {};
  const limit = Error.stackTraceLimit;
  // Reflect.set does not throw where a project has frozen Error.
  Reflect.set(Error, 'stackTraceLimit', depth);
  captureStackTrace(site, below);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return site;
}

/** The lines of a site's frames. A test's own `Error.prepareStackTrace` may give V8's call sites, or anything else. */
export function frameLinesOf(site: Site): string[] {
  const stack = fieldOf(site, 'stack');
  if (Array.isArray(stack)) return stack.map((frame) => `    at ${String(frame)}`);
  return typeof stack === 'string' ? stack.split('\n').slice(1) : [];
}
