import { host, now } from '../../platform/host.js';
import { tapQueued, watchStreams } from '../../platform/streams.js';
import type { Line } from '../../report/explanation.js';
import { ansiLines } from '../ansi.js';
import { plainLines } from '../plain.js';

type Write = (chunk: unknown, ...rest: unknown[]) => boolean;

/** Batched output is flushed at this size or after this delay, so that it still appears promptly. */
const BATCH_SIZE = 32 * 1024;
const BATCH_MS = 50;
/** A batch is flushed between two tests. Only a test that takes this long is interrupted, since others may time themselves. */
const LONG_TEST_MS = 250;

function wantsColor(flag: boolean | undefined): boolean {
  const { FORCE_COLOR, NO_COLOR, MOCHA_COLORS } = host.env;
  if (flag !== undefined) return flag;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  if (NO_COLOR) return false;
  // A project may set isTTY on a pipe, which has no hasColors().
  return MOCHA_COLORS !== undefined || (process.stdout.isTTY && process.stdout.hasColors?.() === true);
}

/** Writes to the standard output, which the tests write to as well. */
export class Screen {
  readonly color: boolean;
  readonly isTerminal = process.stdout.isTTY && host.env['TERM'] !== 'dumb';
  readonly width = (process.stdout.isTTY && process.stdout.columns) || Infinity;

  #isBatching = false;
  #held = '';
  #flushedAt = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(colorFlag: boolean | undefined) {
    watchStreams();
    this.color = wantsColor(colorFlag);
  }

  format(lines: Line[]): string {
    return this.color ? ansiLines(lines) : plainLines(lines);
  }

  print(lines: Line[]): void {
    this.write(this.format(lines));
  }

  /** Prints with few writes. A write for each of a thousand failures takes as long as laying them out. */
  printAll(sections: Iterable<Line[]>): void {
    try {
      for (const lines of sections) {
        this.#held += this.format(lines);
        if (this.#held.length > BATCH_SIZE) this.#flush();
      }
    } finally {
      this.#flush();
    }
  }

  write(text: string): void {
    this.#held += text;
    const isDue = !this.#isBatching || this.#held.length > BATCH_SIZE || now() > this.#flushedAt + BATCH_MS;
    if (isDue) this.#flush();
    else this.#timer ??= host.setTimeout(() => this.#flush(), LONG_TEST_MS).unref();
  }

  /** Buffers our writes until the returned function is called. The buffer is flushed before other code writes. */
  batch(): () => void {
    this.#isBatching = true;
    const stopListening = this.beforeOthersWrite(() => this.#flush());
    return () => {
      this.#isBatching = false;
      this.#flush();
      stopListening();
    };
  }

  #flush(): void {
    const text = this.#held;
    if (this.#timer) host.clearTimeout(this.#timer);
    this.#held = '';
    this.#timer = undefined;
    if (this.#isBatching) this.#flushedAt = now();
    if (text === '') return;
    tapQueued();
    host.writeOutput(text);
    tapQueued(true);
  }

  /** Calls `listener` just before other code writes to stdout or stderr. Returns a function that stops listening. */
  beforeOthersWrite(listener: (endsLine: boolean) => void): () => void {
    let isListening = true;
    const undo = [process.stdout, process.stderr].map((stream) => {
      const write = Reflect.get(stream, 'write') as Write;
      const ours: Write = function (this: unknown, chunk, ...rest) {
        const last = typeof chunk === 'string' || chunk instanceof Uint8Array ? chunk.at(-1) : undefined;
        if (isListening && last !== undefined) listener(last === '\n' || last === 0x0a);
        return write.call(this, chunk, ...rest);
      };
      stream.write = ours;
      return () => stream.write === ours && (stream.write = write);
    });
    return () => {
      isListening = false;
      for (const restore of undo) restore();
    };
  }
}
