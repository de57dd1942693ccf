import { boundaryBefore } from '../../platform/graphemes.js';
import { host } from '../../platform/host.js';
import { dirname, join, tmpdir } from '../../platform/paths.js';
import { withRealFs, type FileSystem } from '../../platform/stubs.js';

type Chunk = string | Uint8Array;

/** How much of a log's end stays in memory, in characters or bytes. */
const TAIL_SIZE = 64 * 1024;

/** What one test or hook has printed. Memory holds only its end. */
export class Log {
  /** True once the start of the log has been dropped from memory. */
  isCut = false;
  #chunks: Chunk[] = [];
  #size = 0;
  readonly #isHidden: boolean;
  /** A temporary file with the start of a hidden log, so that the whole log can be printed after a crash. */
  #spill: string | undefined;

  constructor(isHidden: boolean) {
    this.#isHidden = isHidden;
  }

  add(chunk: Chunk): void {
    // Bytes are copied, since the writer may reuse its buffer. We avoid `push`, which a test may be spying on.
    this.#chunks[this.#chunks.length] = typeof chunk === 'string' ? chunk : new Uint8Array(chunk);
    this.#size += chunk.length;
    if (this.#size > 4 * TAIL_SIZE) withRealFs((fs) => this.#cut(fs));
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
    const at = boundaryBefore(text, text.length - TAIL_SIZE);
    [this.#chunks, this.#size, this.isCut] = [[text.slice(at)], text.length - at, this.isCut || at > 0];
    if (!this.#isHidden) return;
    try {
      this.#spill ??= join(fs.mkdtempSync(join(tmpdir(), 'mocha-lucid-')), 'log');
      fs.appendFileSync(this.#spill, text.slice(0, at));
    } catch {
      // Without room for a temporary file, only the end of the log is kept.
    }
  }
}
