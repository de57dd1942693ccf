import { fieldOf } from '../../platform/safe-reads.js';
import type { Suite } from './mocha-internals.js';
import type { Run } from './run.js';

/** Marks a parallel run as incomplete if a bail dropped files. Mocha says nothing of them, or of their tests. */
export function watchParallelBail(run: Run): void {
  const { runner, specs } = run;
  if (!runner.isParallelMode()) return;
  let reported = 0;
  // Each worker's results for a file start with a root suite.
  runner.prependListener('suite', (suite: Suite) => void (fieldOf(suite, 'root') === true && reported++));
  run.atFinish('gather', () => {
    // Only this private field tells of a suite's own `this.bail(true)` as well as of the flag.
    if (fieldOf(runner, '_state') !== 'BAILED' || reported >= specs.length) return;
    const reason = `it bailed with results from ${reported} of ${specs.length} spec files`;
    run.events.emit({ kind: 'incomplete', reason });
  });
}
