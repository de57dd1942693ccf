/** A captured call stack. V8 formats it only when `stack` is read, which costs ten times as much as the capture. */
export interface Site {
  stack?: string;
}

/** Enough frames to get past Chai and its plugins to the user's line. */
const SEARCH_DEPTH = 30;

/** Captures up to `depth` frames, from the caller of `below` outwards. */
export function captureSite(below: Function, depth = SEARCH_DEPTH): Site {
  const site: Site = {};
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = depth;
  Error.captureStackTrace(site, below);
  Error.stackTraceLimit = limit;
  return site;
}
