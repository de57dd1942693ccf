import { statOf } from '../platform/files.js';
import { withRealFs } from '../platform/host.js';
import { perRun } from '../platform/process-state.js';

/** The largest source file to read. A larger bundle is not worth loading for a code frame of a few lines. */
const MAX_BYTES = 32 * 2 ** 20;

export class SourceFile {
  readonly text: string;
  #lineStarts: number[] | undefined;

  constructor(text: string) {
    this.text = text.replace(/^\uFEFF/, '');
  }

  get lineStarts(): number[] {
    // These are the line ends that V8 counts.
    const ends = /\r\n|[\n\r\u2028\u2029]/g;
    return (this.#lineStarts ??= [
      0,
      ...Array.from(this.text.matchAll(ends), (end) => end.index + end[0].length),
    ]);
  }

  /** Returns the text of a line. Lines count from 1. */
  line(number: number): string | undefined {
    const start = this.lineStarts[number - 1];
    return start === undefined ? undefined : this.text.slice(start, this.lineStarts[number]).trimEnd();
  }

  lineAt(offset: number): number {
    let [low, high] = [0, this.lineStarts.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.lineStarts[middle] ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

const sources = perRun(() => new Map<string, SourceFile | undefined>());

export function sourceOf(file: string): SourceFile | undefined {
  if (!sources().has(file)) sources().set(file, read(file));
  return sources().get(file);
}

/** Registers source text from a source map, which is used if the original file cannot be read. */
export function offerSource(file: string, text: string): void {
  if (!sourceOf(file)) sources().set(file, new SourceFile(text));
}

function read(file: string): SourceFile | undefined {
  const stats = statOf(file);
  if (!stats?.isFile() || stats.size > MAX_BYTES) return undefined;
  try {
    return new SourceFile(withRealFs((fs) => fs.readFileSync(file, 'utf8')));
  } catch {
    return undefined;
  }
}
