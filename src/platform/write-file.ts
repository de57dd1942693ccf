import type { Stats } from 'node:fs';
import { host, now } from './host.js';
import { basename, dirname, isAbsolute, join } from './paths.js';
import { textOf } from './safe-reads.js';
import { withRealFs, type FileSystem } from './stubs.js';

/** A large text comes in pieces, so that it is never in memory as a whole. */
type Content = string | Uint8Array | Iterable<string>;

/** The characters that are written at a time. Most reports are shorter, and are written at once. */
const BATCH = 2 ** 20;
/** Linux follows no more links in one path. */
const MAX_LINKS = 40;
/** How long to repeat a rename. Windows refuses it while a virus scanner or an editor has the file open. */
const RENAME_PATIENCE_MS = 2000;
/** A draft that has not grown for this long was left by a process that was killed. */
const ABANDONED_MS = 60_000;
const RETRY_MS = 10;

/** Blocks for a moment. Files are also written while the process exits, when no timer runs. */
export const pause = (): void => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);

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

/**
 * Writes a file, and creates its folder. If that fails, the old file is whole. `sync` makes this true after a power
 * cut too, for a file that no later run can make again.
 */
export function writeFile(file: string, content: Content, { sync = false } = {}): void {
  withRealFs((fs) => {
    if (isStream(file)) return appendFile(file, content);
    const target = targetOf(fs, file);
    const old = fs.statSync(target, { throwIfNoEntry: false });
    // A rename would replace a read-only file too.
    if (old) fs.accessSync(target, fs.constants.W_OK);
    fs.mkdirSync(dirname(target), { recursive: true });
    if (old) removeAbandonedDrafts(fs, target);
    const draft = join(dirname(target), `${draftPrefix(target)}${host.pid}-${Math.round(now() * 1000)}`);
    const descriptor = fs.openSync(draft, 'wx', old?.mode);
    try {
      const canReplace = closing(fs, descriptor, () => {
        writeAll(fs, descriptor, content);
        if (sync) fs.fsyncSync(descriptor);
        return !old || (old.nlink <= 1 && copyPermissions(fs, descriptor, old));
      });
      if (canReplace) rename(fs, draft, target);
      else overwrite(fs, target, fs.readFileSync(draft));
    } finally {
      fs.rmSync(draft, { force: true });
    }
  });
}

/** Adds to a file or a stream. If that fails, a file keeps no part of the addition. */
export function appendFile(file: string, content: Content): void {
  withRealFs((fs) => {
    const own = ownDescriptor(targetOf(fs, file));
    // Opening our own output again would write over what the terminal report has put there.
    if (own !== undefined) return writeAll(fs, own, content);
    const descriptor = fs.openSync(file, 'a');
    closing(fs, descriptor, () => {
      const before = fs.fstatSync(descriptor);
      try {
        writeAll(fs, descriptor, content);
      } catch (error) {
        if (before.isFile()) fs.truncateSync(file, before.size);
        throw error;
      }
    });
  });
}

/** Whether the path leads to a pipe, a device or an open descriptor such as /dev/stdout. These cannot be replaced. */
export const isStream = (file: string): boolean =>
  withRealFs(
    (fs) =>
      fs.statSync(file, { throwIfNoEntry: false })?.isFile() === false ||
      ownDescriptor(targetOf(fs, file)) !== undefined,
  );

/** Follows links to the path that they name, which need not exist yet. Stops at a descriptor of this process. */
export function targetOf(fs: FileSystem, file: string): string {
  let path = file;
  for (let links = 0; links < MAX_LINKS; links++) {
    if (!fs.existsSync(dirname(path))) return path;
    const folder = fs.realpathSync(dirname(path));
    path = join(folder, basename(path));
    const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    if (!isLink || ownDescriptor(path) !== undefined) return path;
    const named = fs.readlinkSync(path);
    path = isAbsolute(named) ? named : join(folder, named);
  }
  throw new Error('its links form a loop');
}

function ownDescriptor(path: string): number | undefined {
  const isOwn = [`/proc/${host.pid}/fd`, '/dev/fd'].includes(dirname(path));
  return isOwn && /^\d+$/.test(basename(path)) ? Number(basename(path)) : undefined;
}

function closing<Result>(fs: FileSystem, descriptor: number, action: () => Result): Result {
  try {
    return action();
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The system may take only a part of a write, and report no error until it is given the rest. */
function writeAll(fs: FileSystem, descriptor: number, content: Content): void {
  const parts = typeof content === 'string' || ArrayBuffer.isView(content) ? [content] : batchesOf(content);
  for (const part of parts) {
    const bytes = typeof part === 'string' ? Buffer.from(part) : part;
    for (let done = 0; done < bytes.length;) {
      try {
        const count = fs.writeSync(descriptor, bytes, done, bytes.length - done);
        if (count === 0) throw new Error('the system takes no more of it');
        done += count;
      } catch (error) {
        // A pipe is full until its reader catches up.
        if (textOf(error, 'code') !== 'EAGAIN') throw error;
        pause();
      }
    }
  }
}

/** Gives a draft the owner and mode of the old file. Returns false where that is not allowed. */
function copyPermissions(fs: FileSystem, descriptor: number, { uid, gid, mode }: Stats): boolean {
  try {
    const draft = fs.fstatSync(descriptor);
    if (draft.uid !== uid || draft.gid !== gid) fs.fchownSync(descriptor, uid, gid);
    if (draft.mode !== mode) fs.fchmodSync(descriptor, mode);
    return true;
  } catch {
    return false;
  }
}

function rename(fs: FileSystem, draft: string, target: string): void {
  for (const start = now(); ; pause()) {
    try {
      return fs.renameSync(draft, target);
    } catch (error) {
      const mayPass = ['EPERM', 'EACCES', 'EBUSY'].includes(textOf(error, 'code') ?? '');
      if (!mayPass || now() - start > RENAME_PATIENCE_MS) throw error;
    }
  }
}

/** Writes into the old file, which keeps its hard links and its owner. Its old bytes need no new room to go back. */
function overwrite(fs: FileSystem, target: string, bytes: Uint8Array): void {
  function fill(content: Uint8Array): void {
    const descriptor = fs.openSync(target, 'r+');
    closing(fs, descriptor, () => {
      writeAll(fs, descriptor, content);
      fs.ftruncateSync(descriptor, content.length);
      fs.fsyncSync(descriptor);
    });
  }
  const old = fs.readFileSync(target);
  try {
    fill(bytes);
  } catch (error) {
    fill(old);
    throw error;
  }
}

/** A draft is hidden and has no extension, so that Mocha never loads it. The name is cut to fit a file system. */
const draftPrefix = (target: string): string => `.${basename(target).slice(0, 50)}.mocha-lucid-draft-`;

function removeAbandonedDrafts(fs: FileSystem, target: string): void {
  const prefix = draftPrefix(target);
  try {
    for (const name of fs.readdirSync(dirname(target)).filter((each) => each.startsWith(prefix))) {
      const draft = join(dirname(target), name);
      if (host.Date.now() - fs.lstatSync(draft).mtimeMs > ABANDONED_MS) fs.rmSync(draft);
    }
  } catch {
    // Another run has removed the draft, or it belongs to another user. Neither hinders this write.
  }
}
