import type { TraceMap } from '@jridgewell/trace-mapping';
import { libraries } from '../platform/libraries.js';
import { perRun } from '../platform/process-state.js';
import { loadedScripts, printedPosition, type Script } from '../platform/scripts.js';
import { originOf, pathOf } from './frames.js';
import { fileOfSource, mapIn } from './map-files.js';
import { perFile, SourceFile } from './source-files.js';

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

function scriptOf(file: string): Script | undefined {
  // Listing the scripts takes tens of milliseconds, so cache all of the user's scripts from one listing.
  if (!scripts().has(file)) {
    for (const script of loadedScripts(
      (url) => /^(?:file:|\/|\w:)/.test(url) && originOf(pathOf(url)) === 'user',
    ))
      scripts().set(pathOf(script.name), script);
  }
  return scripts().get(file);
}

export const executedAs = perFile((file): Executed | undefined => {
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
