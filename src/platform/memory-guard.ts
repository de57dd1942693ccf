import { spawnSync } from 'node:child_process';
import { freemem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { statOf } from './files.js';
import { host } from './host.js';

/** The most memory that a byte of JSON can take: `{},` becomes an object of about 60 bytes, which is copied. */
const WORST_GROWTH = 50;

/** The part of the heap's limit that is not there for our data: the young generation, and our own code. */
const RESERVED = 64 * 2 ** 20;

/** The environment variable that marks the child process, so that it starts no child of its own. */
const IS_CHILD = 'MOCHA_LUCID_GUARDED';

const megabytes = (bytes: number): number => Math.ceil(bytes / 2 ** 20);

/**
 * Runs a command that reads these files, and returns its exit code. Node aborts when it runs out of memory, and no
 * code can catch that. So where the files might not fit, the command starts again in a child process that we watch.
 */
export function withMemoryGuard(files: string[], command: () => number): number {
  const size = files.reduce((sum, file) => sum + (statOf(file)?.size ?? 0), 0);
  const limit = getHeapStatistics().heap_size_limit;
  const room = Math.min(limit - RESERVED, process.availableMemory?.() ?? freemem());
  // A child could not open a pipe that only this process was given.
  const hasPipe = files.some((file) => statOf(file)?.isFile() === false);
  if (size * WORST_GROWTH < room || hasPipe || host.env[IS_CHILD]) return command();

  const { status, signal, stderr, error } = spawnSync(
    process.execPath,
    [...process.execArgv, ...process.argv.slice(1)],
    { stdio: ['inherit', 'inherit', 'pipe'], env: { ...host.env, [IS_CHILD]: '1' }, encoding: 'utf8' },
  );
  if (error) throw error;
  const reports = `${megabytes(size)} MB of reports`;
  if (/FATAL ERROR|Fatal (?:JavaScript|process)/.test(stderr) && /memory|heap|invalid size/i.test(stderr)) {
    const cure = `NODE_OPTIONS=--max-old-space-size=${Math.max(2 * megabytes(limit), 6 * megabytes(size))}`;
    throw new Error(`out of memory: ${reports} do not fit a heap of ${megabytes(limit)} MB; try ${cure}`);
  }
  host.writeError(stderr);
  if (signal === 'SIGKILL')
    throw new Error(`killed while working on ${reports}; the machine may be out of memory`);
  if (status === null) throw new Error(`ended by ${signal}`);
  return status;
}
