import { statOf, writeFile } from './files.js';
import { dirname } from './paths.js';
import { withRealFs } from './stubs.js';

/** The characters that are written at a time. Most reports are shorter, and are written at once. */
const BATCH = 2 ** 20;

/** Joins pieces into batches. The last batch is the only one that is shorter than `BATCH`. */
export function* batchesOf(pieces: Iterable<string>): Generator<string, void> {
  let batch = '';
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < BATCH) continue;
    yield batch;
    batch = '';
  }
  yield batch;
}

/** Writes a file atomically, like `writeFile`, without holding all of its text in memory. */
export function writePieces(file: string, pieces: Iterable<string>): void {
  const batches = batchesOf(pieces);
  const first = batches.next().value ?? '';
  if (first.length < BATCH) return writeFile(file, first);
  withRealFs((fs) => {
    function writeAll(path: string, mode?: number): void {
      const descriptor = fs.openSync(path, 'w', mode);
      try {
        fs.writeFileSync(descriptor, first);
        for (const batch of batches) fs.writeFileSync(descriptor, batch);
      } finally {
        fs.closeSync(descriptor);
      }
    }
    const stats = statOf(file);
    // A rename would replace a device, a pipe or a link. So the first two are written directly, and a link is
    // resolved.
    if (stats?.isFile() === false) return writeAll(file);
    const target = stats ? fs.realpathSync(file) : file;
    const draft = `${target}.${process.pid}.tmp`;
    fs.mkdirSync(dirname(target), { recursive: true });
    try {
      writeAll(draft, stats?.mode);
      fs.renameSync(draft, target);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  });
}
