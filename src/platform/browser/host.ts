import type { host as nodeHost } from '../host.js';
import { processState } from '../process-state.js';
import { safeText } from '../safe-text.js';

type Host = typeof nodeHost;

/** A page has no `process` to listen to. */
const noEvents = (() => undefined) as unknown as Host['on'] & Host['off'] & Host['prependListener'];

function takeOriginals(): Host {
  const clock = performance.now.bind(performance);
  const later = setTimeout.bind(globalThis);
  const soon = queueMicrotask.bind(globalThis);
  const write = (text: unknown): void => processState.connection?.print?.(String(text));
  return {
    cwd: processState.connection?.settings.cwd ?? '/',
    env: {},
    isWindows: false,
    isNode: false,
    pid: 0,
    kill: () => true,
    on: noEvents,
    off: noEvents,
    prependListener: noEvents,
    listeners: () => [],
    Date,
    uptime: () => clock() / 1000,
    setTimeout: later,
    clearTimeout: clearTimeout.bind(globalThis),
    setImmediate: ((action: () => void) => later(action)) as unknown as Host['setImmediate'],
    queueMicrotask: soon,
    nextTick: (action: Function, ...args: unknown[]) =>
      soon(() => void Reflect.apply(action, undefined, args)),
    output: { isOurs: false },
    writeOutput: write,
    writeError: write,
  };
}

export const host = (processState.host ??= takeOriginals());

export const currentEnv = (): Record<string, string | undefined> => host.env;

export const now = (): number => host.uptime() * 1000;

export function complain(message: string): void {
  host.writeError(`mocha-lucid: ${safeText(message)}\n`);
}
