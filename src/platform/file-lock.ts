import { host, now } from './host.js';
import { dirname } from './paths.js';
import { fieldOf } from './safe-reads.js';
import { withRealFs, type FileSystem } from './stubs.js';
import { pause, targetOf, writeFile } from './write-file.js';

/** A lock is held for milliseconds. One that is older than this was left by a process that was killed. */
const STALE_MS = 10_000;

/** Runs `action` while no other process of ours may change the file. `action` writes the file through `save`. */
export function withLock<Result>(file: string, action: (save: (text: string) => void) => Result): Result {
  return withRealFs((fs) => {
    const target = targetOf(fs, file);
    fs.mkdirSync(dirname(target), { recursive: true });
    return holding(fs, `${target}.lock`, (isHeld) =>
      action((text) => {
        if (!isHeld()) throw new Error('this run paused for so long that another took its lock: run again');
        writeFile(target, text, { sync: true });
      }),
    );
  });
}

function holding<Result>(fs: FileSystem, lock: string, action: (isHeld: () => boolean) => Result): Result {
  while (!tryLock(fs, lock)) waitFor(fs, lock);
  const ours = stateOf(fs, lock)?.id;
  const isHeld = (): boolean => stateOf(fs, lock)?.id === ours;
  try {
    return action(isHeld);
  } finally {
    if (isHeld()) fs.rmSync(lock, { force: true });
  }
}

/** Returns once the lock that is there now has gone. */
function waitFor(fs: FileSystem, lock: string): void {
  const [found, start] = [stateOf(fs, lock), now()];
  if (!found) return;
  const isThere = (): boolean => stateOf(fs, lock)?.id === found.id;
  for (; isThere(); pause()) {
    // The time that we have waited counts too, since the clock of a network drive may be ahead of ours.
    if (host.Date.now() - found.time < STALE_MS && now() - start < 3 * STALE_MS) continue;
    // Several runs may find the lock stale. They take turns, so that none removes the new lock of another.
    return holding(fs, `${lock}.lock`, () => {
      if (isThere()) fs.rmSync(lock, { force: true });
    });
  }
}

/** The id tells a lock from a later one of the same name. */
function stateOf(fs: FileSystem, lock: string): { id: string; time: number } | undefined {
  const stats = fs.lstatSync(lock, { throwIfNoEntry: false });
  return stats && { id: `${stats.ino} ${stats.mtimeMs}`, time: stats.mtimeMs };
}

function tryLock(fs: FileSystem, lock: string): boolean {
  try {
    fs.closeSync(fs.openSync(lock, 'wx'));
    return true;
  } catch (error) {
    if (fieldOf(error, 'code') === 'EEXIST') return false;
    throw error;
  }
}
