import { currentEnv, host } from './host.js';
import { withRealFs } from './stubs.js';

export const realPath = (path: string): string => withRealFs((fs) => fs.realpathSync(path));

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
