import { findSourceMap } from 'node:module';
import { performance } from 'node:perf_hooks';
import { callSites } from './site.js';
import { DebuggerSession } from './debugger.js';
import { onDemand } from './modules.js';
import { fileURLToPath } from './paths.js';
import { withoutStyles } from './safe-text.js';
import { noteScripts, scriptHashes } from './script-hashes.js';

/** Code as V8 compiled it, after any loader. `name` is what a call site calls it. */
export interface Script {
  name: string;
  text: string;
}

/** Lines and columns count from 1. */
export type Position = Record<'line' | 'column', number>;

/** Enough frames to get from our own code, past Chai and its plugins, to the user's. */
const STACK_DEPTH = 60;

export const PROCESS_START = performance.timeOrigin;

const crypto = onDemand<typeof import('node:crypto')>('node:crypto');

/**
 * Compares a file's text with the script that ran under its name, by the hash that a call site gives.
 * Returns undefined if we have seen no call site in that file.
 */
export function compareWithScript(file: string, text: string): { name: string; isSame: boolean } | undefined {
  noteScripts(callSites(compareWithScript, STACK_DEPTH));
  const seen = scriptHashes.get(file);
  const hasHash = (code: string): boolean =>
    crypto().createHash('sha256').update(code).digest('hex') === seen?.hash;
  return seen && { name: seen.name, isSame: hasHash(text) || hasHash(`\uFEFF${text}`) };
}

/** Whether Node itself strips the types of a file, which moves no position. */
export const keepsPositions = (file: string): boolean =>
  /\.[cm]?ts$/.test(file) && Reflect.get(process.features, 'typescript') === 'strip';

/** Returns the scripts whose URL is wanted, oldest first. Only the debugger has them, so without it there are none. */
export function loadedScripts(isWanted: (url: string) => boolean, mayStartDebugger: boolean): Script[] {
  const session = mayStartDebugger ? DebuggerSession.acquire() : undefined;
  try {
    const wanted = [...(session?.scripts ?? [])].filter(([, { url }]) => isWanted(url));
    return wanted
      .toSorted(([one], [other]) => Number(one) - Number(other))
      .flatMap(([scriptId, { url, isModule }]) => {
        const text = session?.ask<{ scriptSource: string }>('Debugger.getScriptSource', {
          scriptId,
        })?.scriptSource;
        const name = isModule || !url.startsWith('file:') ? url : fileURLToPath(url);
        return text === undefined ? [] : { name, text };
      });
  } catch {
    // The caller falls back on the times at which files were modified.
    return [];
  } finally {
    session?.release();
  }
}

/** Returns the position that a stack would print for a position in a script. A source map may be in between. */
export function printedPosition(name: string, position: Position): Position {
  const prepare: unknown = Reflect.get(Error, 'prepareStackTrace');
  try {
    if (typeof prepare === 'function') {
      const stack: unknown = prepare(new Error('probe'), [callSiteAt(name, position)]);
      const [, line, column] =
        /:(\d+):(\d+)\D*$/.exec(typeof stack === 'string' ? withoutStyles(stack) : '') ?? [];
      return line ? { line: Number(line), column: Number(column) } : position;
    }
    const map = process.sourceMapsEnabled ? findSourceMap(name) : undefined;
    const entry = map?.findEntry(position.line - 1, position.column - 1);
    return entry && 'originalLine' in entry
      ? { line: entry.originalLine + 1, column: entry.originalColumn + 1 }
      : position;
  } catch {
    return position;
  }
}

/** The methods of V8's CallSite that say nothing about a place. */
const OTHER_METHODS =
  `getThis getTypeName getFunction getFunctionName getMethodName getEvalOrigin getPromiseIndex
  getPosition getScriptHash isEval isNative isConstructor isAsync isPromiseAll`.split(/\s+/);

/** Imitates V8's CallSite. The methods are on its prototype, from where formatters copy them. */
function callSiteAt(name: string, { line, column }: Position): object {
  return Object.create({
    ...Object.fromEntries(OTHER_METHODS.map((method) => [method, () => null])),
    isToplevel: () => true,
    getFileName: () => name,
    getScriptNameOrSourceURL: () => name,
    getLineNumber: () => line,
    getColumnNumber: () => column,
    getEnclosingLineNumber: () => line,
    getEnclosingColumnNumber: () => column,
    toString: () => `${name}:${line}:${column}`,
  }) as object;
}
