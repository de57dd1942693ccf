import type { Run } from '../../adapters/mocha/run.js';
import { isSameFile } from '../../platform/start-folder.js';
import { keyOf, type Backlog } from './backlog.js';

/** Where the new report replaces the one that was read, it lists the due tests that this run left out as not run. */
export function carryOver(run: Run, { due }: Backlog, input: string): void {
  const { json } = run.options;
  if (!json || !isSameFile(json, input)) return;
  const left = new Map(due.map((test) => [keyOf(test), test]));
  run.events.on((event) => event.kind === 'test' && left.delete(keyOf(event.test)));
  run.atFinish('settle', () => {
    for (const [id, { file, titlePath }] of left) {
      const counts = { duration: 0, assertions: 0, checks: 0 };
      run.events.emit({
        kind: 'test',
        id,
        test: { titlePath, file, state: 'not-run', ...counts, warnings: [] },
      });
    }
  });
}
