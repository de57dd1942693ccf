import { captureSite } from './site.js';

const fileOfFirst = (_error: Error, calls: NodeJS.CallSite[]): string => calls[0]?.getFileName() ?? '';

/** The path or URL of the script that called `below`, or '' if that is unknown. It formats no stack, for speed. */
export function callerOf(below: Function): string {
  const before = Object.getOwnPropertyDescriptor(Error, 'prepareStackTrace');
  // Defined, not assigned, since a tool may watch for assignments.
  const swapped = { value: fileOfFirst, configurable: true, writable: true };
  if (!Reflect.defineProperty(Error, 'prepareStackTrace', swapped)) return '';
  try {
    return captureSite(below, 1).stack ?? '';
  } finally {
    if (before) Object.defineProperty(Error, 'prepareStackTrace', before);
    else Reflect.deleteProperty(Error, 'prepareStackTrace');
  }
}
