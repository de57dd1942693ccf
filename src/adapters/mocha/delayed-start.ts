import type { Suite } from './mocha-internals.js';

/** Under `--delay`, calls `listener` when the specs have defined their tests, before `.only` drops any. */
export function onDelayedStart(root: Suite, listener: () => void): void {
  // The global run() emits this event on the root suite, and the runner listens for it.
  (root as unknown as NodeJS.EventEmitter).prependOnceListener('run', listener);
}
