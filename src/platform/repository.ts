import { statOf } from './files.js';
import { host } from './host.js';
import { absolutePath, dirname, isInside, join, relative, sep } from './paths.js';
import { pathUnder } from './posix-paths.js';
import { withRealFs } from './stubs.js';

/** The folder and those above it, nearest first. */
export const foldersUpFrom = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];

/** The folder that a CI server resolves paths from, or else the root of the Git repository. */
function repositoryRoot(): string | undefined {
  const { CI_PROJECT_DIR, BUILD_SOURCESDIRECTORY, JENKINS_URL, WORKSPACE, GITHUB_WORKSPACE } = host.env;
  const given = CI_PROJECT_DIR || BUILD_SOURCESDIRECTORY || (JENKINS_URL && WORKSPACE) || GITHUB_WORKSPACE;
  // The working directory has its links resolved, so the root must have them resolved too.
  const named = given && statOf(given) ? withRealFs((fs) => fs.realpathSync(given)) : undefined;
  const checkouts = foldersUpFrom(host.cwd).filter((folder) => statOf(join(folder, '.git')));
  if (!named) return checkouts[0];
  // On GitHub, the repository may be checked out into a folder of the workspace.
  return (given === GITHUB_WORKSPACE && checkouts.findLast((folder) => isInside(named, folder))) || named;
}

/** The working directory from the repository's root, with forward slashes. Undefined outside a repository. */
export function folderInRepository(): string | undefined {
  const root = repositoryRoot();
  return root && isInside(root, host.cwd) ? relative(root, host.cwd).replaceAll(sep, '/') || '.' : undefined;
}

/**
 * Returns the function that gives a report's paths from the repository's root, which is how CI servers read them.
 * `folder` is where the report was made. Without it, the paths are relative to the working directory.
 */
export function fromRoot(folder: string | undefined): (path: string) => string {
  if (folder !== undefined) return (path) => pathUnder(folder, path);
  const root = repositoryRoot() ?? host.cwd;
  return (path) => path && relative(root, absolutePath(path)).replaceAll(sep, '/');
}
