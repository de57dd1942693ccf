import type { Context } from './karma-internals.js';

/**
 * Returns the function that sends a message through Karma's socket, so that it arrives before the end of the run does.
 * `flush` is called before Karma sends an error, which ends the page, or a line of the console.
 */
export function karmaChannel(flush: () => void): (message: string) => void {
  const karma = Reflect.get(globalThis, '__karma__') as Context;
  for (const name of ['error', 'log'] as const) {
    const original = karma[name];
    karma[name] = function (...args) {
      flush();
      return Reflect.apply(original, this, args);
    };
  }
  return (message) => karma.info({ lucid: message });
}
