import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { fieldOf } from '../platform/errors.js';
import { host } from '../platform/host.js';
import { loadedFiles, loadFile, resolveFrom } from '../platform/load.js';
import { attachChai, attached, isChai } from './attach.js';
import { watchMembers } from './members.js';

const CHAI_ENTRY = /[\\/]node_modules[\\/]chai[\\/](?:index|chai)\.js$/;

/** Returns true if a loader such as tsx made a CommonJS copy, so that `import` gives another. */
function attachFile(file: string): boolean {
  const chai = loadFile(file);
  if (isChai(chai)) attachChai(chai);
  return fieldOf(chai, '__esModule') === true && !types.isModuleNamespaceObject(chai);
}

/** Attaches before plugins and specs load, so that they get the watched members. */
export function attachProjectChai(): void {
  const file = resolveFrom(host.cwd, 'chai');
  try {
    if (file) attachFile(file);
  } catch {
    // `require` refuses a module that an `import` is still loading. The start of the run tries again.
  }
}

/** Attaches to each copy that the specs can see or have loaded: in a workspace, they need not be the project's. */
export async function attachSpecsChai(specs: string[]): Promise<boolean> {
  const folders = new Set([host.cwd, ...specs.map((spec) => dirname(spec))]);
  const resolved = [...folders].flatMap((folder) => resolveFrom(folder, 'chai') ?? []);
  for (const file of new Set([...resolved, ...loadedFiles().filter((each) => CHAI_ENTRY.test(each))])) {
    const imported: unknown = attachFile(file) && (await import(pathToFileURL(file).href));
    if (isChai(imported)) attachChai(imported);
  }
  for (const chai of attached.values()) watchMembers(chai);
  return attached.size > 0;
}
