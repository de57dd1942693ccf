import { whileSwapped } from './originals.js';
import { isOurs } from './own-frames.js';
import { fileURLToPath } from './paths.js';
import { processState } from './process-state.js';
import { fieldOf } from './safe-reads.js';

declare module './process-state.js' {
  interface ProcessState {
    scriptHashes?: Map<string, { name: string; hash: string }>;
  }
}

/** For each file that a call site has named, the SHA-256 of the code that ran. It takes no debugger to learn that. */
export const scriptHashes = (processState.scriptHashes ??= new Map<string, { name: string; hash: string }>());

/** The class of the sites that we capture, whose stacks no test reads. */
export class Captured {
  declare stack?: string;
}

/** Most stacks name the same few scripts, and to turn a URL into a path is slow. */
const paths = new Map<string, string>();

export function noteScripts(calls: NodeJS.CallSite[]): void {
  try {
    for (const call of calls) {
      const name = call.getFileName();
      const hash = name && !name.startsWith('node:') && !isOurs(name) && call.getScriptHash();
      if (!hash) continue;
      if (!paths.has(name)) paths.set(name, name.startsWith('file:') ? fileURLToPath(name) : name);
      scriptHashes.set(paths.get(name) ?? name, { name, hash });
    }
  } catch {
    // Other engines give no hashes.
  }
}

/**
 * Reads the stack of an error or a `Site`. V8 shows the call sites only to the first reader, so we note them here.
 * The project's own formatter is kept, since it may apply source maps. Where it gives a site no frames, V8's are used.
 */
export function readStack(holder: unknown): unknown {
  const format = fieldOf(Error, 'prepareStackTrace');
  const read = (): unknown => fieldOf(holder, 'stack');
  if (typeof format !== 'function') return read();
  function noting(error: object, calls: NodeJS.CallSite[]): unknown {
    noteScripts(calls);
    if (!(error instanceof Captured)) return (format as Function).call(Error, error, calls);
    try {
      const text: unknown = (format as Function).call(Error, error, calls);
      if (typeof text === 'string' && /\n +at .*:\d/.test(text)) return text;
    } catch {
      // The formatter may expect a real error.
    }
    return ['Error', ...calls.map(String)].join('\n    at ');
  }
  return whileSwapped(Error, 'prepareStackTrace', noting, read);
}
