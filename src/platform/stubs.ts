import { keepingLastMatch } from './last-match.js';
import {
  builtInFunctions,
  compileIntactTest,
  functionsOf,
  restoring,
  swap,
  type Holder,
  type Original,
} from './originals.js';
import { processState, type ProcessState } from './process-state.js';

// Tests replace functions that we need. Calling saved copies is not enough, since Node and our libraries call the
// stubs. So we put the originals back while our code runs.

// The bundler would copy each member of these two modules to import them whole.
const [fs, path] = [process.getBuiltinModule('node:fs'), process.getBuiltinModule('node:path')];

export type FileSystem = typeof fs;

declare module './process-state.js' {
  interface ProcessState {
    originals?: {
      basics: Original[];
      areBasicsIntact: () => boolean;
      files: Original[];
      binding: Holder;
      bindingKeys: Set<string>;
    };
  }
}

/** The native layer under `fs` and `require`, which a mock file system replaces. Node would warn of our use of it. */
function fsBinding(): Holder {
  const undo = swap(process, 'noDeprecation', true);
  try {
    return (process as unknown as { binding(name: string): Holder }).binding('fs');
  } catch {
    return {};
  } finally {
    undo();
  }
}

function takeOriginals(): NonNullable<ProcessState['originals']> {
  const binding = fsBinding();
  const basics = [...builtInFunctions(), ...functionsOf(path)];
  const files = [...functionsOf(fs, /Sync$/), ...functionsOf(binding), ...functionsOf(process, /^cwd$/)];
  return {
    basics,
    areBasicsIntact: compileIntactTest(basics),
    files,
    binding,
    bindingKeys: new Set(Object.keys(binding)),
  };
}

const originals = (processState.originals ??= takeOriginals());

/** Runs `action` without a test's stubs on built-ins and `path`, and keeps its `RegExp.$1`. It is cheap. */
export const withoutStubs = <Result>(action: () => Result): Result =>
  originals.areBasicsIntact()
    ? keepingLastMatch(action)
    : restoring(originals.basics, () => keepingLastMatch(action));

/** Runs `action` without any of a test's stubs, those on the file system included. */
export function withRealFs<Result>(action: (real: FileSystem) => Result): Result {
  const { files, binding: holder, bindingKeys } = originals;
  return withoutStubs(() => {
    // A mock that loaded before us has wrapped the binding already, and switches itself on by adding a field.
    const added = Object.keys(holder).filter((key) => !bindingKeys.has(key));
    return restoring([...files, ...added.map((key) => ({ holder, key, value: undefined }))], () =>
      action(fs),
    );
  });
}
