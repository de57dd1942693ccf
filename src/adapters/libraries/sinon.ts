import { noteOtherAssertion } from '../../observe/chains.js';
import { types } from '../../platform/builtins.js';
import { host } from '../../platform/host.js';
import { loadedFiles, loadFile, resolveFrom } from '../../platform/modules.js';
import { dirname, join, pathToFileURL } from '../../platform/paths.js';
import { fieldOf, textOf } from '../../platform/safe-reads.js';
import { withRealFs } from '../../platform/stubs.js';
import { needsPatch, tell, type Library } from './library.js';

const COMMON_JS_ENTRY = /[\\/]sinon[\\/]lib[\\/]sinon\.js$/;
const NOT_ASSERTIONS = new Set(['fail', 'pass', 'expose', 'createAssertObject']);

/** Watches `sinon.assert` and mocks. sinon's ES module is a second copy, and no list tells whether it is loaded. */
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
  if (!needsPatch(module)) return;
  patchAssert(module['assert']);
  countPasses(module['expectation']);
  // Since sinon 17, each sandbox has an `assert` of its own.
  const create = module['createSandbox'];
  if (typeof create !== 'function') return;
  const apply = (target: Function, receiver: unknown, args: unknown[]): unknown => {
    const sandbox: unknown = Reflect.apply(target, receiver, args);
    patchAssert(fieldOf(sandbox, 'assert'));
    return sandbox;
  };
  Reflect.set(module, 'createSandbox', new Proxy(create, { apply }));
}

let isPassing = false;

/** sinon calls `pass` for each assertion that holds, a destructured one too, and for each mock that is verified. */
function countPasses(holder: unknown): void {
  const pass = fieldOf(holder, 'pass');
  if (typeof pass !== 'function') return;
  Reflect.set(holder as object, 'pass', function (this: unknown, ...args: unknown[]): unknown {
    // In old versions, the `pass` of a mock calls that of `assert`.
    if (!isPassing) noteOtherAssertion();
    isPassing = true;
    try {
      return Reflect.apply(pass, this, args) as unknown;
    } finally {
      isPassing = false;
    }
  });
}

function patchAssert(assert: unknown): void {
  if (!needsPatch(assert)) return;
  countPasses(assert);
  for (const [name, original] of Object.entries(assert)) {
    if (typeof original !== 'function' || NOT_ASSERTIONS.has(name)) continue;
    Reflect.set(assert, name, function (this: unknown, ...args: unknown[]): unknown {
      const assertion = { library: 'sinon', name, subject: args[0], args: args.slice(1) } as const;
      let result: unknown;
      try {
        result = Reflect.apply(original, this, args);
      } catch (error) {
        noteOtherAssertion();
        tell(assertion, error);
        throw error;
      }
      tell(assertion);
      return result;
    });
  }
}
