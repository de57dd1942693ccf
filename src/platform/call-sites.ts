import { captureSite } from './site.js';

const asGiven = (_error: Error, calls: NodeJS.CallSite[]): NodeJS.CallSite[] => calls;

/** V8's own frames, from the caller of `below` outwards. No stack is formatted, so no source map applies. */
export function callSites(below: Function, depth?: number): NodeJS.CallSite[] {
  const before = Object.getOwnPropertyDescriptor(Error, 'prepareStackTrace');
  // Defined, not assigned, since a tool may watch for assignments.
  const swapped = { value: asGiven, configurable: true, writable: true };
  if (!Reflect.defineProperty(Error, 'prepareStackTrace', swapped)) return [];
  try {
    const calls: unknown = captureSite(below, depth).stack;
    return Array.isArray(calls) ? (calls as NodeJS.CallSite[]) : [];
  } finally {
    if (before) Object.defineProperty(Error, 'prepareStackTrace', before);
    else Reflect.deleteProperty(Error, 'prepareStackTrace');
  }
}
