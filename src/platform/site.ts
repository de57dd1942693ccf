/** A call stack. V8 turns it into text only when `stack` is read, which costs ten times what the capture does. */
export interface Site {
  stack?: string;
}

/** Captures up to `depth` frames, from the caller of `below` outwards. */
export function captureSite(below: Function, depth: number): Site {
  const site: Site = {};
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = depth;
  Error.captureStackTrace(site, below);
  Error.stackTraceLimit = limit;
  return site;
}
