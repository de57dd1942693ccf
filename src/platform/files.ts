import type { Stats } from 'node:fs';
import { withRealFs } from './stubs.js';

const MEGABYTE = 2 ** 20;

export const exists = (file: string): boolean => withRealFs((fs) => fs.existsSync(file));

export function statOf(file: string): Stats | undefined {
  try {
    return withRealFs((fs) => fs.statSync(file, { throwIfNoEntry: false }));
  } catch {
    // Treat a path that the system rejects (too long, with a NUL, with a file as a folder) as missing.
    return undefined;
  }
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark, and refuses anything else rather than guess. */
export function readText(file: string, maxMegabytes: number): string {
  const bytes = withRealFs((fs) => {
    if (fs.statSync(file).size > maxMegabytes * MEGABYTE) {
      throw new Error(`it is larger than the limit of ${maxMegabytes} MB`);
    }
    return fs.readFileSync(file);
  });
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lines = new TextDecoder(encoding).decode(bytes).split('\n');
    const line = lines.findIndex((text) => text.includes('\uFFFD')) + 1;
    throw new Error(
      `line ${line} is not valid ${encoding.toUpperCase()}: it is cut short or in another encoding`,
    );
  }
}

function encodingOf([first, second]: Uint8Array): string {
  // Without a byte-order mark, detect UTF-16 by the zero byte in its first character, which is taken to be ASCII.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

export function removeFile(file: string): void {
  withRealFs((fs) => fs.rmSync(file, { force: true }));
}
