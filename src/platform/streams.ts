import { host } from './host.js';
import { onExit } from './process-end.js';
import { processState } from './process-state.js';
import { fieldOf } from './safe-reads.js';
import { withRealFs } from './stubs.js';

type Done = (error?: unknown) => void;
type Entry = { chunk: string | Uint8Array; encoding: BufferEncoding };

/** The private parts of a standard stream. Node has no public way to see or to finish what a full pipe holds up. */
interface Internals {
  fd: number;
  writableBuffer?: Entry[];
  _writableState?: { bufferProcessing: boolean };
  _handle?: { writeQueueSize?: number; setBlocking?(on: boolean): void };
  _write(chunk: Entry['chunk'], encoding: BufferEncoding, done: Done): void;
  _writev?: ((entries: Entry[], done: Done) => void) | null;
  on(name: 'error', listener: () => void): void;
}

/**
 * Sees each chunk that other code writes. Returns true to keep the chunk from reaching the stream.
 * A chunk that `hasWaited` behind a full pipe was written earlier, at some time since the last `tapQueued`.
 */
export type Tap = (chunk: string | Uint8Array, hasWaited: boolean) => boolean | undefined;

declare module './process-state.js' {
  interface ProcessState {
    /** Present once the streams are patched. */
    streams?: { tap?: Tap | undefined; patched: PatchedStream[] };
  }
}

/** Patches both standard streams, once. From then on, an exit loses none of their output. */
export function watchStreams(): NonNullable<typeof processState.streams> {
  if (processState.streams) return processState.streams;
  onExit(drainStreams);
  const patched = [process.stdout, process.stderr].map(
    (each) => new PatchedStream(each as unknown as Internals),
  );
  return (processState.streams = { patched });
}

/**
 * Sets the one tap on both standard streams, and returns the previous one. It sits below `write`, so that a test's
 * stubs and spies on `write` and on `console` work as they do without us.
 */
export function tapStreams(tap: Tap | undefined): Tap | undefined {
  const streams = watchStreams();
  const previous = streams.tap;
  streams.tap = tap;
  return previous;
}

/**
 * Gives the tap the output that waits behind a full pipe, so that it is not taken for a later test's.
 * With `isOurs`, the new chunks are the reporter's own, and the tap does not see them.
 */
export function tapQueued(isOurs = false): void {
  for (const stream of processState.streams?.patched ?? []) stream.tapQueued(isOurs);
}

/** Writes all that waits, and all later output, at once. Call it only when the event loop will not run again. */
export function drainStreams(): void {
  for (const stream of processState.streams?.patched ?? []) stream.drain();
}

const bytesOf = (entries: Entry[]): Buffer =>
  Buffer.concat(
    entries.map(({ chunk, encoding }) => (typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk)),
  );

const isHeld = ({ chunk }: Entry, hasWaited: boolean): boolean =>
  !host.output.isOurs && processState.streams?.tap?.(chunk, hasWaited) === true;

class PatchedStream {
  readonly #stream: Internals;
  /** For each queued chunk that the tap has seen, oldest first, whether the tap holds it back. */
  #verdicts: boolean[] = [];
  /** The write that the pipe has not taken whole yet. */
  #pending: { entries: Entry[]; done: Done } | undefined;
  #isDraining = false;
  #isClosed = false;

  constructor(stream: Internals) {
    this.#stream = stream;
    const [write, writeMany] = [stream._write.bind(stream), stream._writev?.bind(stream)];
    const define = (name: string, value: unknown): unknown =>
      Reflect.defineProperty(stream, name, { value, configurable: true, writable: true });
    define('_write', (chunk: Entry['chunk'], encoding: BufferEncoding, done: Done) =>
      this.#send([{ chunk, encoding }], done, (_entries, ended) => write(chunk, encoding, ended)),
    );
    // A stream that was corked or full writes several chunks at once.
    if (writeMany) define('_writev', (entries: Entry[], done: Done) => this.#send(entries, done, writeMany));
  }

  tapQueued(isOurs: boolean): void {
    const queued = this.#pending && this.#stream.writableBuffer;
    for (let at = this.#verdicts.length; queued && at < queued.length; at++)
      this.#verdicts[at] = !isOurs && isHeld(queued[at] as Entry, true);
  }

  drain(): void {
    const { _handle: handle } = this.#stream;
    if (this.#isDraining || handle?.writeQueueSize === undefined) return;
    handle.setBlocking?.(true);
    if (!this.#pending) return;
    this.#isDraining = true;
    const bytes = bytesOf(this.#pending.entries);
    this.#writeNow(bytes.subarray(bytes.length - handle.writeQueueSize));
    // The stream then hands us the rest of its queue.
    this.#pending.done();
  }

  #send(all: Entry[], done: Done, write: (entries: Entry[], done: Done) => void): void {
    const hasWaited = this.#stream._writableState?.bufferProcessing === true;
    // We avoid the methods of arrays, which a test may be spying on.
    const entries: Entry[] = [];
    for (let at = 0; at < all.length; at++) {
      const entry = all[at] as Entry;
      if (!(this.#verdicts[at] ?? isHeld(entry, hasWaited))) entries[entries.length] = entry;
    }
    if (this.#verdicts.length > 0) this.#verdicts = [];
    if (entries.length === 0) return done();
    if (this.#isDraining) {
      this.#writeNow(bytesOf(entries));
      return done();
    }
    const ended: Done = (error) => {
      this.#pending = undefined;
      if (error) this.#forgiveClosedPipe(error);
      done(error);
    };
    this.#pending = { entries, done: ended };
    write(entries, ended);
  }

  /** The reader may close the pipe, as `| head` does. The tests then finish, so that the exit code is still right. */
  #forgiveClosedPipe(error: unknown): void {
    const code = fieldOf(error, 'code');
    if (this.#isClosed || (code !== 'EPIPE' && code !== 'ECONNRESET')) return;
    this.#isClosed = true;
    this.#stream.on('error', () => {});
  }

  #writeNow(bytes: Buffer): void {
    for (let at = 0; at < bytes.length;) {
      try {
        at += withRealFs((fs) => fs.writeSync(this.#stream.fd, bytes, at));
      } catch (error) {
        // Another process that shares the pipe may have made it non-blocking again.
        if (fieldOf(error, 'code') !== 'EAGAIN') return;
      }
    }
  }
}
