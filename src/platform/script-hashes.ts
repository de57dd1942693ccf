import { fileURLToPath } from './paths.js';
import { processState } from './process-state.js';
import { fieldOf } from './safe-reads.js';
import { whileSwapped } from './swaps.js';

declare module './process-state.js' {
  interface ProcessState {
    scriptHashes?: Map<string, { name: string; hash: string }>;
  }
}

/** For each file that a call site has named, the SHA-256 of the code that ran. It takes no debugger to learn that. */
export const scriptHashes = (processState.scriptHashes ??= new Map<string, { name: string; hash: string }>());

export function noteScripts(calls: NodeJS.CallSite[]): void {
  try {
    for (const call of calls) {
      const name = call.getFileName();
      const hash = name && !name.startsWith('node:') && call.getScriptHash();
      if (hash) scriptHashes.set(name.startsWith('file:') ? fileURLToPath(name) : name, { name, hash });
    }
  } catch {
    // Other engines give no hashes.
  }
}

/** Reads the stack of an error or a `Site`. V8 shows the call sites only to the first reader, so we note them here. */
export function readStack(holder: unknown): unknown {
  const format = fieldOf(Error, 'prepareStackTrace');
  const read = (): unknown => fieldOf(holder, 'stack');
  if (typeof format !== 'function') return read();
  const noting = (error: Error, calls: NodeJS.CallSite[]): unknown => {
    noteScripts(calls);
    return format.call(Error, error, calls);
  };
  return whileSwapped([[Error, 'prepareStackTrace', noting]], read);
}
