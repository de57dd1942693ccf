import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ownFolder } from './load.js';

let prefixes: string[] | undefined;

/** Whether a path, or a line of a stack, points into our code. */
export function isOurs(text: string): boolean {
  prefixes ??= [join(ownFolder(), 'dist') + sep].flatMap((folder) => [folder, pathToFileURL(folder).href]);
  return prefixes.some((prefix) => text.includes(prefix));
}

export const withoutFrames = (stack: string, isDropped: (frame: string) => boolean): string =>
  stack.replace(/\n +at .*/g, (frame) => (isDropped(frame) ? '' : frame));

export const withoutOwnFrames = (stack: string): string => withoutFrames(stack, isOurs);
