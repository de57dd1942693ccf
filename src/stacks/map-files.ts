import type { TraceMap } from '@jridgewell/trace-mapping';
import { fromBase64 } from '../platform/builtins.js';
import { libraries } from '../platform/libraries.js';
import { dirname, fileURLToPath, pathToFileURL } from '../platform/paths.js';
import { pathOf } from './frames.js';
import { projectFile } from './project-files.js';
import { sourceOf } from './source-files.js';

/** Reads the source map that a file's code names in its last comment. */
export function mapIn(code: string, file: string): TraceMap | undefined {
  const start = code.lastIndexOf('# sourceMappingURL=');
  const comment = /^# sourceMappingURL=(.+?)\s*(?:\*\/\s*)?(?:\n\/\/# sourceURL=.*\s*)?$/;
  const url = start < 0 ? undefined : comment.exec(code.slice(start))?.[1];
  if (!url) return undefined;
  try {
    const base = pathToFileURL(file);
    const inline = /^data:[^,]*?(;base64)?,/.exec(url);
    const mapUrl = inline ? base : new URL(url, base);
    const json = inline
      ? decode(url.slice(inline[0].length), !!inline[1])
      : sourceOf(fileURLToPath(mapUrl))?.text;
    const { AnyMap, decodedMappings } = libraries.traceMapping();
    const map = json ? new AnyMap(json, mapUrl.href) : undefined;
    // Decode the mappings now, so that damaged ones throw here.
    if (map) decodedMappings(map);
    return map;
  } catch {
    // Without its map, the generated code is still worth showing.
    return undefined;
  }
}

const decode = (data: string, isBase64: boolean): string =>
  isBase64 ? fromBase64(data).toString() : decodeURIComponent(data);

/** The sources of which a map knows columns. A cheap map puts each of its mappings at the start of a line. */
const sourcesWithColumns = new WeakMap<TraceMap, Set<string | undefined>>();

export function hasColumns(map: TraceMap, source: string): boolean {
  if (!sourcesWithColumns.has(map)) {
    const sources = new Set<string | undefined>();
    for (const line of libraries.traceMapping().decodedMappings(map))
      for (const [, index = 0, , column] of line) if (column) sources.add(map.resolvedSources[index]);
    sourcesWithColumns.set(map, sources);
  }
  return sourcesWithColumns.get(map)?.has(source) === true;
}

/** Maps a position of generated code. Lines and columns count from 1, as in a stack. */
export function originalPosition(
  map: TraceMap,
  line: number,
  column = 1,
): { source: string; line: number; column: number | undefined } | undefined {
  const { originalPositionFor, LEAST_UPPER_BOUND } = libraries.traceMapping();
  const position = { line: Math.max(1, line), column: Math.max(0, column - 1) };
  let found = originalPositionFor(map, position);
  if (found.source === null) found = originalPositionFor(map, { ...position, bias: LEAST_UPPER_BOUND });
  if (!found.source) return undefined;
  return {
    source: found.source,
    line: found.line,
    column: hasColumns(map, found.source) ? found.column + 1 : undefined,
  };
}

/** Returns the path of a source in the map of the file `generated`. */
export function fileOfSource(source: string, generated: string): string {
  const name = source.startsWith('file:') ? pathOf(source) : source;
  return projectFile(name, dirname(generated)) ?? name;
}
