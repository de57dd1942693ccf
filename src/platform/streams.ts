import { host } from './host.js';
import { processState } from './process-state.js';

type Write = (this: unknown, ...args: unknown[]) => void;

/** Sees each chunk that other code writes. Returns true to keep the chunk from reaching the stream. */
export type Tap = (chunk: string | Uint8Array) => boolean;

declare module './process-state.js' {
  interface ProcessState {
    /** Present once the streams are patched. */
    streams?: { tap: Tap | undefined };
  }
}

/**
 * Sets the one tap on both standard streams, and returns the previous one. It sits below `write`, so that a test's
 * stubs and spies on `write` and on `console` work as they do without us.
 */
export function tapStreams(tap: Tap | undefined): Tap | undefined {
  if (!processState.streams) for (const stream of [process.stdout, process.stderr]) patch(stream);
  const previous = processState.streams?.tap;
  processState.streams = { tap };
  return previous;
}

/** Makes writes to a pipe wait for its reader. Node has no public way to ask for that. */
export function writeAtOnce(stream: object): void {
  (stream as { _handle?: { setBlocking?(on: boolean): void } })._handle?.setBlocking?.(true);
}

function patch(stream: NodeJS.WriteStream): void {
  // Otherwise a full pipe would queue a test's output, and we would see it during a later test.
  writeAtOnce(stream);
  const isHeld = (chunk: unknown): boolean =>
    !host.output.isOurs && processState.streams?.tap?.(chunk as string | Uint8Array) === true;
  const [write, writeMany] = ['_write', '_writev'].map((name) => Reflect.get(stream, name) as Write | null);
  const define = (name: string, value: Write): unknown =>
    Reflect.defineProperty(stream, name, { value, configurable: true, writable: true });

  define('_write', function (chunk, encoding, done) {
    if (isHeld(chunk)) (done as () => void)();
    else write?.call(this, chunk, encoding, done);
  });
  if (!writeMany) return;
  // A stream that was corked writes several chunks at once.
  define('_writev', function (chunks, done) {
    const held = (chunks as { chunk: unknown }[]).map(({ chunk }) => isHeld(chunk));
    if (held.includes(false)) writeMany.call(this, chunks, done);
    else (done as () => void)();
  });
}
