import { dirname, resolve } from '../platform/paths.js';
import { perFile, sourceOf } from '../stacks/source-files.js';

/** The suffixes that an import path may leave out. */
const ENDINGS = ['', '.js', '.ts', '.cjs', '.mjs', '/index.js', '/index.ts'];

/** The most imported files to search. A spec also imports the code under test, which may be a whole application. */
const MAX_FILES = 300;

const RELATIVE_IMPORT = /\b(?:from|import|require)[ (]*['"](\.[^'"\n]*)['"]/g;

/** The file that a relative import names. */
export function importedFile(from: string, path: string): string | undefined {
  const base = resolve(dirname(from), path);
  return [...ENDINGS.map((ending) => base + ending), base.replace(/js$/, 'ts')].find(sourceOf);
}

/** The files that a spec may import by relative paths, directly or through each other. It parses none of them. */
export const importsOf = perFile((spec): string[] => {
  const files = new Set([spec]);
  for (const file of files) {
    for (const [, path = ''] of sourceOf(file)?.text.matchAll(RELATIVE_IMPORT) ?? []) {
      const found = files.size < MAX_FILES && importedFile(file, path);
      if (found) files.add(found);
    }
  }
  return [...files].slice(1);
});
