import { statOf } from '../platform/files.js';
import { host } from '../platform/host.js';
import { dirname, join } from '../platform/paths.js';

/**
 * Finds the file that a source map means by a name such as `webpack://shop/src/a.ts` or `/src/a.ts`. Such a name
 * starts at a root that the map does not give: `folder`, a folder above it, or the working directory.
 */
export function projectFile(name: string, folder = host.cwd): string | undefined {
  const isUrl = /^[\w-]+:\/\//.test(name);
  if (!isUrl && statOf(name)) return name;
  // A bundler puts the package's name, which may have a scope, in place of a host.
  const path = isUrl
    ? name.replace(/^[\w-]+:\/\/(?:@[^/]*\/)?[^/]*|\?.*/g, '')
    : name.replace(/^[a-z]:/i, '');
  const roots = [folder];
  for (let root = folder; dirname(root) !== root; root = dirname(root)) roots.push(dirname(root));
  return [...roots, host.cwd].map((root) => join(root, path)).find((file) => statOf(file)?.isFile());
}

/** Yarn Plug'n'Play loads a workspace as `.yarn/__virtual__/NAME/N/path`, which means `path`, N folders above `.yarn`. */
export function withoutVirtualFolder(file: string): string {
  const [, base, levels, path = ''] =
    /^(.*)[\\/]__virtual__[\\/][^\\/]+[\\/](\d{1,2})[\\/](.*)/.exec(file) ?? [];
  return base ? join(base, '../'.repeat(Number(levels)), path) : file;
}
