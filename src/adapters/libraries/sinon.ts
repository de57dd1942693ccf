import { noteOtherAssertion } from '../../observe/chains.js';
import { types } from '../../platform/builtins.js';
import { shielded } from '../../platform/guard.js';
import { host } from '../../platform/host.js';
import { exportsOf, loadedFiles, loadFile, resolveFrom } from '../../platform/modules.js';
import { apply, wrapMethod } from '../../platform/originals.js';
import { dirname, join, pathToFileURL } from '../../platform/paths.js';
import { rethrow } from '../../platform/rethrow.js';
import { fieldOf, textOf } from '../../platform/safe-reads.js';
import { withRealFs } from '../../platform/stubs.js';
import { needsPatch, tellFailure, type Library } from './library.js';
import { beforeStubOn } from './node-assert.js';

const COMMON_JS_ENTRY = /[\\/]sinon[\\/]lib[\\/]sinon\.js$/;
const NOT_ASSERTIONS = new Set(['fail', 'pass', 'expose', 'createAssertObject']);

/** Watches `sinon.assert` and mocks. sinon's ES module is a second copy, and no list tells whether it is loaded. */
export const sinon: Library = (specs) => {
  const required = new Set(loadedFiles());
  for (const file of required) if (COMMON_JS_ENTRY.test(file)) patch(loadFile(file));
  const isEsModule = (spec: string): boolean =>
    !required.has(spec) || types.isModuleNamespaceObject(exportsOf(spec));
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
  patchSandbox(module);
  countPasses(module['expectation']);
  // Since sinon 17, each sandbox has an `assert` of its own.
  wrapMethod(module, 'createSandbox', (create, receiver, args) => {
    const sandbox: unknown = apply(create, receiver, args);
    patchSandbox(sandbox);
    return sandbox;
  });
}

let isPassing = false;

/** sinon calls `pass` for each assertion that holds, a destructured one too, and for each mock that is verified. */
function countPasses(holder: unknown): void {
  wrapMethod(holder, 'pass', (pass, receiver, args) => {
    // In old versions, the `pass` of a mock calls that of `assert`.
    if (!isPassing) noteOtherAssertion();
    isPassing = true;
    try {
      return apply(pass, receiver, args);
    } finally {
      isPassing = false;
    }
  });
}

const patchSandbox = shielded((sandbox: unknown) => {
  wrapMethod(sandbox, 'replace', (replace, receiver, args) => {
    beforeStubOn(args[0]);
    return apply(replace, receiver, args);
  });
  const assert = fieldOf(sandbox, 'assert');
  if (!needsPatch(assert)) return;
  countPasses(assert);
  for (const name of Object.keys(assert).filter((each) => !NOT_ASSERTIONS.has(each))) {
    wrapMethod(assert, name, (original, receiver, args) => {
      try {
        return apply(original, receiver, args);
      } catch (error) {
        const [subject, ...rest] = args;
        noteOtherAssertion();
        tellFailure(error, { library: 'sinon', name, subject, args: rest });
        rethrow(error);
      }
    });
  }
});
