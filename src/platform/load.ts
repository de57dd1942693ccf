import { createRequire } from 'node:module';
import { join } from 'node:path';
import { host, withRealFs } from './host.js';

/** What a plain passing run never loads. Each `#name` is a bundle of its own: see .ci/build.js. */
interface OnDemand {
  '#capture': typeof import('../capture/index.js');
  '#explain': typeof import('../explain/index.js');
  '#outputs': typeof import('../render/outputs.js');
  '#snapshot': typeof import('../snapshot/index.js');
  '#sources': typeof import('../sources/index.js');
  '@jest/diff-sequences': typeof import('@jest/diff-sequences');
  '@jridgewell/trace-mapping': typeof import('@jridgewell/trace-mapping');
  'chai-assertions-count': (chai: object, utils: object) => void;
  'fastest-levenshtein': typeof import('fastest-levenshtein');
  'js-tokens': typeof import('js-tokens').default;
  'pretty-format': typeof import('pretty-format');
  'string-width': typeof import('string-width');
  'write-file-atomic': typeof import('write-file-atomic');
}

interface OptionalPeers {
  handlebars: typeof import('handlebars');
  moment: typeof import('moment');
}

const requireHere = createRequire(import.meta.url);
const loaded = new Map<string, unknown>();

export function load<Name extends keyof OnDemand>(name: Name): OnDemand[Name] {
  if (!loaded.has(name))
    loaded.set(
      name,
      withRealFs<unknown>(() => requireHere(name)),
    );
  return loaded.get(name) as OnDemand[Name];
}

/** The file of a package as the user's project sees it from `folder`. */
export function resolveFrom(folder: string, name: string): string | undefined {
  try {
    return withRealFs(() => createRequire(join(folder, 'index.js')).resolve(name));
  } catch {
    return undefined;
  }
}

export function loadPeer<Name extends keyof OptionalPeers>(name: Name, purpose: string): OptionalPeers[Name] {
  if (!loaded.has(name)) {
    const file = resolveFrom(host.cwd, name) ?? resolveFrom(ownFolder(), name);
    if (!file) throw new Error(`${purpose} needs the ${name} package: npm install --save-dev ${name}`);
    loaded.set(name, loadFile(file));
  }
  return loaded.get(name) as OptionalPeers[Name];
}

export const loadFile = (file: string): unknown => withRealFs<unknown>(() => requireHere(file));

export const loadedFiles = (): string[] => Object.keys(requireHere.cache);

let folder: string | undefined;

/** The root of this package. */
export function ownFolder(): string {
  return (folder ??= join(
    withRealFs(() => requireHere.resolve('mocha-lucid/package.json')),
    '..',
  ));
}
