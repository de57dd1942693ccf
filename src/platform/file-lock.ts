import { statOf } from './files.js';
import { host, now } from './host.js';
import { dirname } from './paths.js';
import { fieldOf } from './safe-reads.js';
import { withRealFs, type FileSystem } from './stubs.js';

/** A lock is held for milliseconds. One that is older than this was left by a process that was killed. */
const STALE_MS = 10_000;
const RETRY_MS = 10;

/** Runs `action` while no other process of ours may change the file. The lock is a file beside it. */
export function withLock<Result>(file: string, action: () => Result): Result {
  const lock = `${file}.lock`;
  return withRealFs((fs) => {
    fs.mkdirSync(dirname(file), { recursive: true });
    for (const start = now(); !tryLock(fs, lock);) {
      const age = host.Date.now() - (statOf(lock)?.mtimeMs ?? Infinity);
      // The time that we have waited counts too, since the clock of a network drive may be ahead of ours.
      if (age > STALE_MS || now() - start > 3 * STALE_MS) fs.rmSync(lock, { force: true });
      else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
    try {
      return action();
    } finally {
      fs.rmSync(lock, { force: true });
    }
  });
}

function tryLock(fs: FileSystem, lock: string): boolean {
  try {
    fs.writeFileSync(lock, '', { flag: 'wx' });
    return true;
  } catch (error) {
    if (fieldOf(error, 'code') === 'EEXIST') return false;
    throw error;
  }
}
