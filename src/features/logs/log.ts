import { boundaryBefore } from '../../platform/graphemes.js';
import { host } from '../../platform/host.js';
import { dirname, join, tmpdir } from '../../platform/paths.js';
import { withRealFs, type FileSystem } from '../../platform/stubs.js';

type Chunk = string | Uint8Array;

/** How much of a log's end stays in memory, in characters or bytes. */
const KEPT = 64 * 1024;

/** What one test or hook has printed. Memory holds only its end. */
export class Log {
  /** True once the start has left the memory. */
  isCut = false;
  #chunks: Chunk[] = [];
  #size = 0;
  readonly #isHidden: boolean;
  /** The file that holds the start of a hidden log, which a crash must not lose. */
  #spill: string | undefined;

  constructor(isHidden: boolean) {
    this.#isHidden = isHidden;
  }

  add(chunk: Chunk): void {
    // The writer may use its buffer again.
    this.#chunks[this.#chunks.length] = typeof chunk === 'string' ? chunk : new Uint8Array(chunk);
    this.#size += chunk.length;
    if (this.#size > 4 * KEPT) withRealFs((fs) => this.#cut(fs));
  }

  text(): string {
    const decoder = new TextDecoder();
    return this.#chunks
      .map((each) => (typeof each === 'string' ? each : decoder.decode(each, { stream: true })))
      .join('');
  }

  /** Prints all of a hidden log. */
  reveal(): void {
    const spill = this.#spill;
    if (spill) host.writeOutput(withRealFs((fs) => fs.readFileSync(spill)));
    host.writeOutput(this.text());
  }

  discard(): void {
    const spill = this.#spill;
    if (spill) withRealFs((fs) => fs.rmSync(dirname(spill), { recursive: true, force: true }));
  }

  #cut(fs: FileSystem): void {
    const text = this.text();
    const at = boundaryBefore(text, text.length - KEPT);
    [this.#chunks, this.#size, this.isCut] = [[text.slice(at)], text.length - at, this.isCut || at > 0];
    try {
      if (this.#isHidden)
        fs.appendFileSync(
          (this.#spill ??= join(fs.mkdtempSync(join(tmpdir(), 'mocha-lucid-')), 'log')),
          text.slice(0, at),
        );
    } catch {
      // Without room for a temporary file, only the end of the log is kept.
    }
  }
}
