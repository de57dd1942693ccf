import { sep } from 'node:path';
import { host } from '../platform/host.js';
import { shared } from '../platform/shared.js';

const usersPackages = shared('own packages', () => new Set<string>());

/** The installed package that a file belongs to. */
export function packageOf(file: string): { name: string; root: string } | undefined {
  const [root, name] = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(file) ?? [];
  return root && name ? { root, name: name.replace('\\', '/') } : undefined;
}

/** A package under node_modules is the user's own where it holds the specs or the working directory. */
export function claimPackagesOf(specs: string[]): void {
  for (const file of [host.cwd + sep, ...specs]) {
    const root = packageOf(file)?.root;
    if (root) usersPackages.add(root);
  }
}

export const isUsersPackage = (root: string): boolean => usersPackages.has(root);
