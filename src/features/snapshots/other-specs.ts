import { host } from '../../platform/host.js';
import { join } from '../../platform/paths.js';
import { withRealFs, type FileSystem } from '../../platform/stubs.js';

/** The most files to search for a snapshot's title. Past it, we assume the title is in use and keep its snapshot. */
const MAX_FILES = 20_000;

const SCRIPT = /\.[cm]?[jt]sx?$/;
const DEFINES_TESTS = /\b(?:describe|context|suite|it|test|specify)(?:\.\w+)?\s*\(/;

/** Reads the project's specs that this run did not load. Returns undefined if they cannot all be read. */
function readOtherSpecs(fs: FileSystem, loaded: Set<string>): string[] | undefined {
  const texts: string[] = [];
  const folders = [host.cwd];
  let seen = 0;
  try {
    for (const folder of folders) {
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        const path = join(folder, entry.name);
        if (++seen > MAX_FILES) return undefined;
        if (entry.isDirectory() && entry.name !== 'node_modules' && !entry.name.startsWith('.'))
          folders.push(path);
        if (!entry.isFile() || !SCRIPT.test(entry.name) || loaded.has(path)) continue;
        const text = fs.readFileSync(path, 'utf8');
        if (DEFINES_TESTS.test(text)) texts.push(text);
      }
    }
    return texts;
  } catch {
    return undefined;
  }
}

/**
 * Returns a function that tells whether a spec outside this run mentions a snapshot's top-level suite or test.
 * Specs can share a file that is named after a suite's title, so a snapshot unused in this run may not be obsolete.
 */
export function claimsOfOtherSpecs(loaded: string[]): (titlePath: string[]) => boolean {
  let texts: { all: string[] | undefined } | undefined;
  const known = new Map<string, boolean>();
  function isNamed(title: string): boolean {
    texts ??= { all: withRealFs((fs) => readOtherSpecs(fs, new Set(loaded))) };
    const quoted = ["'", '"', '`'].map((quote) => quote + title + quote);
    if (!known.has(title))
      known.set(title, texts.all?.some((text) => quoted.some((each) => text.includes(each))) ?? true);
    return known.get(title) === true;
  }
  return (titlePath) => isNamed(titlePath[0] ?? '') || isNamed(titlePath.at(-1) ?? '');
}
