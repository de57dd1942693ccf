import type { TraceMap } from '@jridgewell/trace-mapping';
import { areStacksMapped } from '../platform/engine-frames.js';
import { libraries } from '../platform/libraries.js';
import { perRun } from '../platform/process-state.js';
import {
  compareWithScript,
  keepsPositions,
  loadedScripts,
  printedPosition,
  type Script,
} from '../platform/scripts.js';
import { originOf, pathOf } from './frames.js';
import { fileOfSource, mapIn } from './map-files.js';
import { perFile, SourceFile, sourceOf } from './source-files.js';

/** The code that ran under a file's name. A loader may have rewritten it, and the file may have changed since. */
export interface Executed {
  name: string;
  code: SourceFile;
  map: TraceMap | undefined;
  /** The map's name for the file itself, if stacks print positions in that source and not in `code`. */
  printedSource: string | undefined;
}

/** The most positions of a script to try, to learn whether stacks pass them through a source map. */
const SAMPLES = 20;

const scripts = perRun(() => new Map<string, Script>());

const compared = perFile((file) => {
  const source = sourceOf(file);
  return source && compareWithScript(file, source.text);
});

/** Listing the scripts takes up to hundreds of milliseconds, so we keep all of the user's scripts from one listing. */
function listScripts(mayStartDebugger: boolean): void {
  const isUsers = (url: string): boolean => /^(?:file:|\/|\w:)/.test(url) && originOf(pathOf(url)) === 'user';
  for (const script of loadedScripts(isUsers, mayStartDebugger)) scripts().set(pathOf(script.name), script);
}

/** Asks the debugger for the code that ran under a file's name, unless its hash proves that it is the text on disk. */
export const fetchExecuted = perFile((file): void => {
  if (!scriptOf(file)) listScripts(true);
});

function scriptOf(file: string): Script | undefined {
  if (scripts().has(file)) return scripts().get(file);
  const found = compared(file);
  if (found?.isSame) scripts().set(file, { name: found.name, text: sourceOf(file)?.text ?? '' });
  else listScripts(false);
  return scripts().get(file);
}

/** Whether other code ran than the file holds, and stacks print positions in that other code. */
export function hasUnmappedChanges(file: string): boolean {
  const found = compared(file);
  return found?.isSame === false && !keepsPositions(file) && !areStacksMapped(found.name);
}

/** Returns undefined where we do not have the code. It never starts the debugger. */
export const executedAs = (file: string): Executed | undefined => scriptOf(file) && described(file);

const described = perFile((file): Executed | undefined => {
  const script = scriptOf(file);
  if (!script) return undefined;
  const { name, text } = script;
  const map = mapIn(text, file);
  const ownSource = map?.resolvedSources.find((source) => fileOfSource(source, file) === file);
  const printedSource = map && ownSource && isMappedInStacks(name, map) ? ownSource : undefined;
  return { name, code: new SourceFile(text), map, printedSource };
});

function isMappedInStacks(name: string, map: TraceMap): boolean {
  const positions = libraries
    .traceMapping()
    .decodedMappings(map)
    .flatMap((segments, index) => segments.map(([column]) => ({ line: index + 1, column: column + 1 })));
  const stride = Math.ceil(positions.length / SAMPLES);
  return positions.some((position, index) => {
    const { line, column } = index % stride === 0 ? printedPosition(name, position) : position;
    return line !== position.line || column !== position.column;
  });
}
