import fs from 'node:fs';
import { processState } from './process-state.js';
import { safeText, withoutCommands } from './safe-text.js';

declare module './process-state.js' {
  interface ProcessState {
    host?: ReturnType<typeof takeOriginals>;
  }
}

export type FileSystem = typeof fs;

const takeOriginals = () => ({
  cwd: process.cwd(),
  env: { ...process.env },
  isWindows: process.platform === 'win32',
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
});

/** The globals that tests like to replace, as they were when this package loaded. */
export const host = (processState.host ??= takeOriginals());

/** The environment as it is now: a required file may have set variables since we loaded. */
export const currentEnv = (): Record<string, string | undefined> => process.env;

/** Milliseconds on a clock that fake timers leave alone. */
export const now = (): number => host.uptime() * 1000;

/** Prints one line of ours on the standard error. */
export function complain(message: string): void {
  host.writeError(withoutCommands(`mocha-lucid: ${safeText(message)}\n`));
}

/** Runs `action` with a test's `fs` stubs set aside. Calling saved functions is not enough: Node's own call the stubs. */
export function withRealFs<Result>(action: (real: FileSystem) => Result): Result {
  const stubs = host.syncFs
    .map(({ name, real }) => ({ name, real, stub: Reflect.get(fs, name) as unknown }))
    .filter(({ real, stub }) => real !== stub);
  for (const { name, real } of stubs) Reflect.set(fs, name, real);
  try {
    return action(fs);
  } finally {
    for (const { name, stub } of stubs) Reflect.set(fs, name, stub);
  }
}
