import { statOf } from './files.js';
import { absolutePath } from './paths.js';
import { withRealFs } from './stubs.js';

export const realPath = (path: string): string => withRealFs((fs) => fs.realpathSync(path));

const withoutLinks = (path: string): string => (statOf(path)?.isFile() ? realPath(path) : path);

/** Whether two paths name the same file, which need not exist. Relative paths start where the run started. */
export const isSameFile = (one: string, other: string): boolean =>
  withoutLinks(absolutePath(one)) === withoutLinks(absolutePath(other));
