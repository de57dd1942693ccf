import { isAbsolute, relative, resolve } from 'pathe';
import { host } from './host.js';
import { withoutStubs } from './stubs.js';

// These take the paths of Windows too, and give forward slashes.
export { basename, dirname, isAbsolute, join, relative, resolve } from 'pathe';

export const sep = '/';

export const tmpdir = (): string => '/tmp';

export const fileURLToPath = (url: string | URL): string =>
  decodeURIComponent(new URL(url).pathname).replace(/^\/(?=[a-z]:)/i, '');

export const pathToFileURL = (path: string): URL =>
  new URL(`file:///${encodeURI(path.replace(/^\//, '')).replace(/[?#]/g, encodeURIComponent)}`);

export const absolutePath = (path: string): string => resolve(host.cwd, path);

export const reportPath = (file: string): string =>
  withoutStubs(() => (isAbsolute(file) ? relative(host.cwd, file) : file));

export function isInside(folder: string, file: string): boolean {
  const path = relative(folder, file);
  return path !== '..' && !path.startsWith('../') && !isAbsolute(path);
}
