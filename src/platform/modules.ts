import { createRequire } from 'node:module';
import { host } from './host.js';
import { join } from './paths.js';
import { withRealFs } from './stubs.js';

const requireHere = createRequire(import.meta.filename);

/** The folder that holds this package's code. */
export const OWN_FOLDER = import.meta.dirname;

export const loadFile = (file: string): unknown => withRealFs<unknown>(() => requireHere(file));

export const loadedFiles = (): string[] => Object.keys(requireHere.cache);

/** What a loaded file exports. Under some tools, to require the file again would run it again. */
export const exportsOf = (file: string): unknown => requireHere.cache[file]?.exports;

/** A synchronous import that waits for its first use, so that a passing run does not pay for it. See scripts/build.js. */
export function onDemand<Module>(specifier: string): () => Module {
  let module: Module | undefined;
  return () => (module ??= loadFile(specifier) as Module);
}

/** The file of a package as the user's project sees it from `folder`. */
export function resolveFrom(folder: string, name: string): string | undefined {
  try {
    return withRealFs(() => createRequire(join(folder, 'index.js')).resolve(name));
  } catch {
    return undefined;
  }
}

/** Like `onDemand`, for a package that the user installs. `purpose` names the feature that needs it. */
export function optionalPeer<Module>(name: string, purpose: string): () => Module {
  let module: Module | undefined;
  return () => {
    if (module) return module;
    const file = resolveFrom(host.cwd, name) ?? resolveFrom(OWN_FOLDER, name);
    if (!file) throw new Error(`${purpose} needs the ${name} package: npm install --save-dev ${name}`);
    return (module = loadFile(file) as Module);
  };
}
