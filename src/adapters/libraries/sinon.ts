import { types } from '../../platform/builtins.js';
import { host } from '../../platform/host.js';
import { loadedFiles, loadFile, resolveFrom } from '../../platform/modules.js';
import { dirname, join, pathToFileURL } from '../../platform/paths.js';
import { fieldOf, textOf } from '../../platform/safe-reads.js';
import { withRealFs } from '../../platform/stubs.js';
import { needsPatch, tell, type Library } from './library.js';

const COMMON_JS_ENTRY = /[\\/]sinon[\\/]lib[\\/]sinon\.js$/;
const NOT_ASSERTIONS = new Set(['fail', 'pass', 'expose', 'createAssertObject']);

/** Wraps the functions of `sinon.assert`. sinon's ES module is a second copy, and no list tells whether it is loaded. */
export const sinon: Library = (specs) => {
  const required = new Set(loadedFiles());
  for (const file of required) if (COMMON_JS_ENTRY.test(file)) patch(loadFile(file));
  const isEsModule = (spec: string): boolean =>
    !required.has(spec) || types.isModuleNamespaceObject(loadFile(spec));
  const manifest = resolveFrom(host.cwd, 'sinon/package.json');
  const entry = manifest && textOf(fieldOf(fieldOf(loadFile(manifest), 'exports'), '.'), 'import');
  if (!manifest || !entry || !specs.some((spec) => isEsModule(spec) && importsSinon(spec))) return undefined;
  return import(pathToFileURL(join(dirname(manifest), entry)).href).then((module) =>
    patch(fieldOf(module, 'default')),
  );
};

function importsSinon(spec: string): boolean {
  try {
    return /\bfrom\s*['"]sinon['"]/.test(withRealFs((fs) => fs.readFileSync(spec, 'utf8')));
  } catch {
    return false;
  }
}

function patch(module: unknown): void {
  const assert = fieldOf(module, 'assert');
  if (!needsPatch(assert)) return;
  for (const [name, original] of Object.entries(assert)) {
    if (typeof original !== 'function' || NOT_ASSERTIONS.has(name)) continue;
    Reflect.set(assert, name, function (this: unknown, ...args: unknown[]): unknown {
      const assertion = { library: 'sinon', name, subject: args[0], args: args.slice(1) } as const;
      let result: unknown;
      try {
        result = Reflect.apply(original, this, args);
      } catch (error) {
        tell(assertion, error);
        throw error;
      }
      tell(assertion);
      return result;
    });
  }
}
