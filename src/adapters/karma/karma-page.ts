import type { Context } from './karma-internals.js';

/**
 * Returns the function that sends a message through Karma's socket, so that it arrives before the end of the run does.
 * `beforeError` is called when Karma is about to give the page up.
 */
export function karmaChannel(beforeError: () => void): (message: string) => void {
  const karma = Reflect.get(globalThis, '__karma__') as Context;
  const { error } = karma;
  karma.error = function (...args) {
    beforeError();
    return Reflect.apply(error, this, args);
  };
  return (message) => karma.info({ lucid: message });
}
