import type { Run } from '../../adapters/mocha/run.js';
import { statOf } from '../../platform/files.js';
import { absolutePath } from '../../platform/paths.js';
import { realPath } from '../../platform/start-folder.js';
import { keyOf, type Backlog } from './backlog.js';

const withoutLinks = (file: string): string => (statOf(file)?.isFile() ? realPath(file) : file);

/** Where the new report replaces the one that was read, it lists the due tests that this run left out as not run. */
export function carryOver(run: Run, { due }: Backlog, input: string): void {
  const { json } = run.options;
  if (!json || withoutLinks(absolutePath(json)) !== withoutLinks(absolutePath(input))) return;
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
