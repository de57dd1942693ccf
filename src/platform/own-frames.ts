import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ownFolder } from './load.js';

let prefixes: string[] | undefined;

/** Whether a path, or a line of a stack, points into our code: the bundles, or their sources through a map. */
export function isOurs(text: string): boolean {
  prefixes ??= ['dist', 'src']
    .map((folder) => join(ownFolder(), folder) + sep)
    .flatMap((folder) => [folder, pathToFileURL(folder).href]);
  return prefixes.some((prefix) => text.includes(prefix));
}

export const withoutOwnFrames = (stack: string): string =>
  stack.replace(/\n +at .*/g, (frame) => (isOurs(frame) ? '' : frame));
