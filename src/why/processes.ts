import { spawn, spawnSync, type SpawnOptions } from 'node:child_process';
import { host } from '../platform/host.js';

/** How much of a process's output is kept, from its end. It is shown only if the tests cannot run. */
const KEPT_OUTPUT = 4000;

export interface Ended {
  isOk: boolean;
  isTimedOut: boolean;
  output: string;
}

/**
 * Runs a command until it exits or `limit` milliseconds pass, and then ends all that it started.
 * An abort does the same at once, and rejects.
 */
export async function runToEnd(
  [program = '', ...args]: string[],
  { limit, signal, ...options }: SpawnOptions & { limit: number | undefined; signal: AbortSignal },
): Promise<Ended> {
  signal.throwIfAborted();
  // A process group of its own lets us end its children too.
  const child = spawn(program, args, {
    ...options,
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: !host.isWindows,
  });
  // If we are killed, the guard's input closes, and it ends the group in our place.
  const guard =
    child.pid && !host.isWindows
      ? spawn('/bin/sh', ['-c', `read line; kill -9 -${child.pid}`], {
          stdio: ['pipe', 'ignore', 'ignore'],
          detached: true,
        })
      : undefined;
  const ended = { isOk: false, isTimedOut: false, output: '' };
  for (const stream of [child.stdout, child.stderr])
    stream
      .setEncoding('utf8')
      .on('data', (text: string) => (ended.output = (ended.output + text).slice(-KEPT_OUTPUT)));

  function kill(): void {
    try {
      if (host.isWindows) spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
      else if (child.pid) host.kill(-child.pid, 'SIGKILL');
    } catch {
      // The group has ended already.
    }
  }
  const timer = limit && setTimeout(() => ((ended.isTimedOut = true), kill()), limit);
  signal.addEventListener('abort', kill);
  try {
    // A daemon that a test started may keep the pipes open, so this does not wait for them to close.
    ended.isOk =
      (await new Promise((resolve, reject) => child.on('exit', resolve).on('error', reject))) === 0;
    await new Promise(setImmediate);
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', kill);
    kill();
    guard?.kill('SIGKILL');
    for (const stream of [child.stdout, child.stderr]) stream.destroy();
  }
  signal.throwIfAborted();
  return ended;
}
