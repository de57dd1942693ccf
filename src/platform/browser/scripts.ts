import type { Position, Script } from '../scripts.js';
import { ask } from './connection.js';
import { unmappedScripts } from './stack-text.js';

export const PROCESS_START = performance.timeOrigin;

/** A server may have changed a script without a source map. Its text tells whether a line is the one on disk. */
export const loadedScripts = (isWanted: (url: string) => boolean): Script[] =>
  [...unmappedScripts].filter(isWanted).map((name) => ({
    name,
    get text() {
      return ask('script', name);
    },
  }));

export const compareWithScript = (): undefined => undefined;

export const keepsPositions = (): boolean => false;

export const printedPosition = (_name: string, position: Position): Position => position;
