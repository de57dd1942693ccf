import fs from 'node:fs';
import { join } from 'node:path';
import { host, withRealFs } from '../platform/host.js';

/** In a larger project, the search gives up and takes every title for claimed. */
const MAX_FILES = 20_000;

const SCRIPT = /\.[cm]?[jt]sx?$/;
const DEFINES_TESTS = /\b(?:describe|context|suite|it|test|specify)(?:\.\w+)?\s*\(/;

/** The texts of the project's specs that this run did not load; undefined where they cannot all be read. */
function readOtherSpecs(loaded: Set<string>): string[] | undefined {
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
 * A file that a title chose can serve several specs, and a run of some of them proves nothing about the others'.
 * Returns whether a spec that did not run names the top-level suite or the test.
 */
export function claimsOfOtherSpecs(loaded: string[]): (titlePath: string[]) => boolean {
  let texts: { all: string[] | undefined } | undefined;
  const known = new Map<string, boolean>();
  function isNamed(title: string): boolean {
    texts ??= { all: withRealFs(() => readOtherSpecs(new Set(loaded))) };
    const quoted = ["'", '"', '`'].map((quote) => quote + title + quote);
    if (!known.has(title))
      known.set(title, texts.all?.some((text) => quoted.some((each) => text.includes(each))) ?? true);
    return known.get(title) === true;
  }
  return (titlePath) => isNamed(titlePath[0] ?? '') || isNamed(titlePath.at(-1) ?? '');
}
