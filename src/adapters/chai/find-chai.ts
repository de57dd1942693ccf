import { types } from '../../platform/builtins.js';
import { host } from '../../platform/host.js';
import { loadedFiles, loadFile, resolveFrom } from '../../platform/modules.js';
import { dirname, pathToFileURL } from '../../platform/paths.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { attachChai, attached, isChai, type ExtendChai } from './attach.js';
import { watchMembers } from './watch-members.js';

const CHAI_ENTRY = /[\\/]node_modules[\\/]chai[\\/](?:index|chai)\.js$/;

/**
 * Attaches to the Chai in a file. Returns true if a loader such as tsx made a CommonJS copy of Chai, in which case
 * `import` gives a second copy.
 */
function attachFile(file: string, extend: ExtendChai): boolean {
  const chai = loadFile(file);
  if (isChai(chai)) attachChai(chai, extend);
  return fieldOf(chai, '__esModule') === true && !types.isModuleNamespaceObject(chai);
}

/** Attaches before plugins and specs load, so that they get the watched members. */
export function attachProjectChai(extend: ExtendChai): void {
  const file = resolveFrom(host.cwd, 'chai');
  try {
    if (file) attachFile(file, extend);
  } catch {
    // `require` refuses a module that an `import` is still loading. The start of the run tries again.
  }
}

/** Attaches to each copy that the specs can see or have loaded: in a workspace, they need not be the project's. */
export async function attachSpecsChai(specs: string[], extend: ExtendChai): Promise<void> {
  const folders = new Set([host.cwd, ...specs.map((spec) => dirname(spec))]);
  // Up to Chai 5.2, `chai/register-expect.js` and its kin take their global from a second copy, in index.js.
  const hasGlobal = ['expect', 'assert', 'should'].some((name) => Object.hasOwn(globalThis, name));
  const entries = hasGlobal ? ['chai', 'chai/index.js'] : ['chai'];
  const resolved = [...folders].flatMap((folder) =>
    entries.flatMap((name) => resolveFrom(folder, name) ?? []),
  );
  for (const file of new Set([...resolved, ...loadedFiles().filter((each) => CHAI_ENTRY.test(each))])) {
    const imported: unknown = attachFile(file, extend) && (await import(pathToFileURL(file).href));
    if (isChai(imported)) attachChai(imported, extend);
  }
  for (const { chai } of attached.values()) watchMembers(chai);
}
