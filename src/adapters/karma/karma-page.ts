import type { OpenChannel } from '../../platform/browser/connection.js';
import type { Context } from './karma-internals.js';

/** Sends through Karma's socket, so that a message arrives before the end of the run, an error or a line of the console. */
export const karmaChannel: OpenChannel = (flush) => {
  const karma = Reflect.get(globalThis, '__karma__') as Context;
  for (const name of ['error', 'log'] as const) {
    const original = karma[name];
    karma[name] = function (...args) {
      flush();
      return Reflect.apply(original, this, args);
    };
  }
  return { send: (message) => karma.info({ lucid: message }) };
};
