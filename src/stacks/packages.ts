import { host } from '../platform/host.js';
import { sep } from '../platform/paths.js';
import { processState } from '../platform/process-state.js';

declare module '../platform/process-state.js' {
  interface ProcessState {
    usersPackages?: Set<string>;
  }
}

const usersPackages = (processState.usersPackages ??= new Set());

/** The installed package that a file belongs to. */
export function packageOf(file: string): { name: string; root: string } | undefined {
  const [root, name] = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(file) ?? [];
  return root && name ? { root, name: name.replace('\\', '/') } : undefined;
}

/** Treats a package under node_modules as the user's code if it contains a spec or the working directory. */
export function claimPackagesOf(specs: string[]): void {
  for (const file of [host.cwd + sep, ...specs]) {
    const root = packageOf(file)?.root;
    if (root) usersPackages.add(root);
  }
}

export const isUsersPackage = (root: string): boolean => usersPackages.has(root);
