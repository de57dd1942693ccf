import { isAbsolute, relative, resolve, sep } from 'node:path';
import { host } from './host.js';
import { withoutStubs } from './stubs.js';

export { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
export { tmpdir } from 'node:os';
export { fileURLToPath, pathToFileURL } from 'node:url';

/** Resolves from the folder that the run started in, since a test may change the working directory. */
export const absolutePath = (path: string): string => resolve(host.cwd, path);

/** A path as reports hold it: relative to the working directory, with forward slashes. */
export function reportPath(file: string): string {
  return withoutStubs(() => (isAbsolute(file) ? relative(host.cwd, file) : file).replaceAll(sep, '/'));
}

export function isInside(folder: string, file: string): boolean {
  const path = relative(folder, file);
  return path !== '..' && !path.startsWith(`..${sep}`) && !isAbsolute(path);
}
