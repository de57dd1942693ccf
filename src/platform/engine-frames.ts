import { findSourceMap } from 'node:module';
import { fieldOf } from './safe-reads.js';
import { captureSite } from './site.js';

/** A frame as V8 has it: in the code that really runs, before any source map. */
export interface EngineFrame {
  /** A path or a URL. */
  script: string;
  line: number;
  column: number;
  /** The number of characters before the position. */
  offset: number;
}

/** Captures the frames from the caller of `below` outwards. */
export function engineFrames(below: Function): EngineFrame[] {
  const before = Object.getOwnPropertyDescriptor(Error, 'prepareStackTrace');
  const value = (_error: Error, calls: NodeJS.CallSite[]): EngineFrame[] =>
    calls.map((call) => ({
      script: call.getFileName() ?? '',
      line: call.getLineNumber() ?? 0,
      column: call.getColumnNumber() ?? 0,
      offset: call.getPosition(),
    }));
  if (!Reflect.defineProperty(Error, 'prepareStackTrace', { value, configurable: true })) return [];
  try {
    const frames: unknown = captureSite(below).stack;
    return Array.isArray(frames) ? (frames as EngineFrame[]) : [];
  } finally {
    if (before) Object.defineProperty(Error, 'prepareStackTrace', before);
    else Reflect.deleteProperty(Error, 'prepareStackTrace');
  }
}

/** Whether stacks show a script's original positions: by Node's source maps, or by a loader that formats them itself. */
export function areStacksMapped(script: string): boolean {
  const formatter = fieldOf(fieldOf(Error, 'prepareStackTrace'), 'name');
  if (formatter !== undefined && formatter !== 'ErrorPrepareStackTrace') return true;
  return process.sourceMapsEnabled && findSourceMap(script) !== undefined;
}
