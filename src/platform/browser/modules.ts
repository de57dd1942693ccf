import { processState } from '../process-state.js';
import { ask } from './connection.js';

export { PAGE_FOLDER as OWN_FOLDER } from '../page-protocol.js';

declare module '../process-state.js' {
  interface ProcessState {
    /** The lazy modules of all our bundles in this page, so that one bundle can use those of another. */
    loaders?: Map<string, () => unknown>;
  }
}

const loaders = (processState.loaders ??= new Map<string, () => unknown>());

// oxlint-disable-next-line no-eval -- a module must load before the assertion that needs it returns
const evaluate = globalThis.eval;

export function loadFile(name: string): unknown {
  // The libraries are most of our code, and a page whose tests pass needs none of them.
  if (!loaders.has(name) && processState.connection) evaluate(ask('libraries'));
  const load = loaders.get(name);
  if (!load) throw new Error(`${name} is not available in this page`);
  const module = load();
  // In Node, a converted library always has a `default`. Here one may give that export alone.
  return name.startsWith('#libraries/') && typeof module === 'function' ? { default: module } : module;
}

export const loadedFiles = (): string[] => [];

export const exportsOf = (): undefined => undefined;

/** The build adds `load` to each call whose module it puts into the bundle. See scripts/browser-build.js. */
export function onDemand<Module>(specifier: string, load?: () => unknown): () => Module {
  if (load && !loaders.has(specifier)) loaders.set(specifier, load);
  let module: Module | undefined;
  return () => (module ??= loadFile(specifier) as Module);
}

export const resolveFrom = (): undefined => undefined;

/** A page cannot load a package by its name, so it takes the global of that name. */
export function optionalPeer<Module>(name: string, purpose: string): () => Module {
  return () => {
    const module: unknown = Reflect.get(globalThis, name);
    if (!module) throw new Error(`${purpose} in a browser needs a global: window.${name} = ${name}`);
    return module as Module;
  };
}
