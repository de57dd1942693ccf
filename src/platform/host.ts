import fs from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { safeText, withoutCommands } from './safe-text.js';
import { shared } from './shared.js';

/** What tests like to replace, as it was before any of them ran. */
export const host = shared('host', () => ({
  cwd: process.cwd(),
  env: { ...process.env },
  Date,
  uptime: process.uptime.bind(process),
  setTimeout,
  clearTimeout,
  queueMicrotask,
  nextTick: process.nextTick.bind(process),
  writeOutput: process.stdout.write.bind(process.stdout),
  writeError: process.stderr.write.bind(process.stderr),
  syncFs: Object.keys(fs)
    .filter((name) => name.endsWith('Sync'))
    .map((name) => ({ name, real: Reflect.get(fs, name) as unknown })),
}));

/** Milliseconds on a clock that fake timers leave alone. */
export const now = (): number => host.uptime() * 1000;

export function complain(message: string): void {
  host.writeError(withoutCommands(`mocha-lucid: ${safeText(message)}\n`));
}

/** Sets a test's `fs` stubs aside. Keeping the real functions is not enough: Node's own code calls the stubs. */
export function withRealFs<Result>(action: () => Result): Result {
  const stubs = host.syncFs
    .map(({ name, real }) => ({ name, real, stub: Reflect.get(fs, name) as unknown }))
    .filter(({ real, stub }) => real !== stub);
  for (const { name, real } of stubs) Reflect.set(fs, name, real);
  try {
    return action();
  } finally {
    for (const { name, stub } of stubs) Reflect.set(fs, name, stub);
  }
}

/** A path as reports hold it: relative to the working directory, with forward slashes. */
export function reportPath(file: string): string {
  return (isAbsolute(file) ? relative(host.cwd, file) : file).replaceAll(sep, '/');
}

export function isInside(folder: string, file: string): boolean {
  const path = relative(folder, file);
  return path !== '..' && !path.startsWith(`..${sep}`) && !isAbsolute(path);
}
