import { posix } from 'node:path';

/** Moves a path of a report to another folder. An absolute path, a URL and `node:fs` stay as they are. */
export const pathUnder = (folder: string, path: string): string =>
  path === '' || /^(?:\/|[a-z][\w+.-]*:)/i.test(path) ? path : posix.join(folder, path);

/** The relative path from one folder to another. Both must be given from the same root. */
export const pathBetween = (from: string, to: string): string => posix.relative(from, to) || '.';
