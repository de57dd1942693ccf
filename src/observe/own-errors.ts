import { frameLinesOf, type Site } from '../platform/site.js';

/** An error with which a feature fails a test. Its stack is that of `site`, so that it points at the user's line. */
export function assertionErrorAt(site: Site, message: string): Error {
  const error = Object.defineProperty(new Error(message), 'name', { value: 'AssertionError' });
  error.stack = [`AssertionError: ${message}`, ...frameLinesOf(site)].join('\n');
  return error;
}
