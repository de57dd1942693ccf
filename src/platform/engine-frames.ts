import { findSourceMap } from 'node:module';
import { callSites } from './site.js';
import { fieldOf } from './safe-reads.js';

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
export const engineFrames = (below: Function): EngineFrame[] =>
  callSites(below).map((call) => ({
    script: call.getFileName() ?? '',
    line: call.getLineNumber() ?? 0,
    column: call.getColumnNumber() ?? 0,
    offset: call.getPosition(),
  }));

/** Whether stacks show a script's original positions: by Node's source maps, or by a loader that formats them itself. */
export function areStacksMapped(script: string): boolean {
  const formatter = fieldOf(fieldOf(Error, 'prepareStackTrace'), 'name');
  if (formatter !== undefined && formatter !== 'ErrorPrepareStackTrace') return true;
  return process.sourceMapsEnabled && findSourceMap(script) !== undefined;
}
