import { statOf } from '../platform/files.js';
import { Weak } from '../platform/originals.js';
import { perRun } from '../platform/process-state.js';
import { withRealFs } from '../platform/stubs.js';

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

  /** Returns the line and the column of an offset. Both count from 1. */
  positionAt(offset: number): { line: number; column: number } {
    const index = this.lineStarts.findLastIndex((start) => start <= offset);
    return { line: index + 1, column: offset - (this.lineStarts[index] ?? 0) + 1 };
  }
}

/** Caches what is computed from a file, for one run. */
export function perFile<Result>(compute: (file: string) => Result): (file: string) => Result {
  const cache = perRun(() => new Map<string, Result>());
  return (file) => (cache().has(file) ? cache() : cache().set(file, compute(file))).get(file) as Result;
}

/** Like `perFile`, for a syntax tree or its nodes. Those take much memory, so they may be collected and made again. */
export function weaklyPerFile<Result extends object>(
  compute: (file: string) => Result,
): (file: string) => Result {
  const cache = perRun(() => new Map<string, WeakRef<Result>>());
  return (file) => {
    let result = cache().get(file)?.deref();
    if (!result) cache().set(file, new Weak((result = compute(file))));
    return result;
  };
}

const offered = perRun(() => new Map<string, SourceFile>());

export const sourceOf = (file: string): SourceFile | undefined => onDisk(file) ?? offered().get(file);

/** Registers source text from a source map, which is used if the original file cannot be read. */
export function offerSource(file: string, text: string): void {
  if (!sourceOf(file)) offered().set(file, new SourceFile(text));
}

const onDisk = perFile((file) => {
  const stats = statOf(file);
  if (!stats?.isFile() || stats.size > MAX_BYTES) return undefined;
  try {
    return new SourceFile(withRealFs((fs) => fs.readFileSync(file, 'utf8')));
  } catch {
    return undefined;
  }
});
