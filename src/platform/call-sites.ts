import { swap } from './originals.js';
import { captureSite } from './site.js';

const { isArray } = Array;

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
