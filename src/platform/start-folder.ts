import { statOf } from './files.js';
import { currentEnv, host } from './host.js';
import { absolutePath } from './paths.js';
import { withRealFs } from './stubs.js';

export const realPath = (path: string): string => withRealFs((fs) => fs.realpathSync(path));

const withoutLinks = (path: string): string => (statOf(path)?.isFile() ? realPath(path) : path);

/** Whether two paths name the same file, which need not exist. Relative paths start where the run started. */
export const isSameFile = (one: string, other: string): boolean =>
  withoutLinks(absolutePath(one)) === withoutLinks(absolutePath(other));

/** Runs `action` in the folder that the run started in. The environment variable named `without` is unset meanwhile. */
export function asAtStart<Result>(without: string | undefined, action: () => Result): Result {
  const [env, cwd] = [currentEnv(), process.cwd()];
  const saved = without && env[without];
  if (cwd !== host.cwd) process.chdir(host.cwd);
  if (without) delete env[without];
  try {
    return withRealFs(action);
  } finally {
    if (without && saved !== undefined) env[without] = saved;
    if (cwd !== host.cwd) process.chdir(cwd);
  }
}
