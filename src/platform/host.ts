import { processState } from './process-state.js';
import { safeText, withoutCommands } from './safe-text.js';

declare module './process-state.js' {
  interface ProcessState {
    host?: ReturnType<typeof takeOriginals>;
  }
}

/** Tells our own writes from those of the tests. */
const output = { isOurs: false };

function writerTo(stream: NodeJS.WriteStream): (text: string | Uint8Array) => void {
  const write = stream.write.bind(stream);
  return (text) => {
    output.isOurs = true;
    try {
      write(text);
    } finally {
      output.isOurs = false;
    }
  };
}

const takeOriginals = () => ({
  cwd: process.cwd(),
  env: { ...process.env },
  isWindows: process.platform === 'win32',
  /** Bun and Deno have the names of Node's async hooks and inspector, but these do nothing there, or crash. */
  isNode: !('bun' in process.versions || 'deno' in process.versions),
  pid: process.pid,
  kill: process.kill.bind(process),
  /** The events of `process`. */
  on: process.on.bind(process),
  off: process.off.bind(process),
  prependListener: process.prependListener.bind(process),
  listeners: process.listeners.bind(process) as (name: string) => unknown[],
  Date,
  uptime: process.uptime.bind(process),
  setTimeout,
  clearTimeout,
  setImmediate,
  queueMicrotask,
  nextTick: process.nextTick.bind(process),
  output,
  writeOutput: writerTo(process.stdout),
  writeError: writerTo(process.stderr),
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
