import type { TraceMap } from '@jridgewell/trace-mapping';
import { statOf } from '../platform/files.js';
import { libraries } from '../platform/libraries.js';
import { isAbsolute } from '../platform/paths.js';
import { printedPosition, PROCESS_START } from '../platform/scripts.js';
import { executedAs, fetchExecuted, hasUnmappedChanges, type Executed } from './executed.js';
import { FOUND_IN_SOURCE, originOf, type Frame } from './frames.js';
import { fileOfSource, hasColumns, mapIn, originalPosition } from './map-files.js';
import { projectFile } from './project-files.js';
import { offerSource, perFile, SourceFile, sourceOf } from './source-files.js';

type Placed = Frame & { line: number };

/** The most characters to search for a word after its mapped position. Compilers put `(0, import_name.` before it. */
const WORD_REACH = 60;

const withoutLine = (frame: Frame): Frame => ({ ...frame, line: undefined, column: undefined });

const modifiedAt = (file: string): number => statOf(file)?.mtimeMs ?? 0;

/** Maps a frame of a stack to the source on disk. If that source is not what ran there, the frame loses its line. */
export function originalFrame(frame: Frame): Frame {
  if (frame.origin !== 'user' || !frame.line) return frame;
  if (frame.name === FOUND_IN_SOURCE) return originalOfDisk(frame);
  const placed = { ...frame, line: frame.line };
  const executed = executedAs(frame.file);
  if (!executed) {
    // We do not have the code that ran. The stack may have been mapped already, by a map that we do not see.
    const file = projectFile(frame.file) ?? frame.file;
    return modifiedAt(file) > PROCESS_START || hasUnmappedChanges(file)
      ? withoutLine({ ...frame, file })
      : originalOfDisk({ ...frame, file });
  }
  const { code, map, printedSource } = executed;
  if (map && printedSource) {
    if (!isMappedCorrectly(placed, executed, map, printedSource)) return withoutLine(frame);
    return hasColumns(map, printedSource) ? placed : { ...placed, column: undefined };
  }
  const mapped = map && throughMap(placed, map, code);
  return mapped ?? (isLineOnDisk(placed, code.line(frame.line)) ? frame : withoutLine(frame));
}

/** As `originalFrame`, for a failure. It may start the debugger, which knows what a loader has made of the code. */
export function failedFrame(frame: Frame): Frame {
  if (frame.origin === 'user' && frame.line && frame.name !== FOUND_IN_SOURCE) fetchExecuted(frame.file);
  return originalFrame(frame);
}

const onDiskMap = perFile((file) => mapIn(sourceOf(file)?.text ?? '', file));

/** Source-maps a position in a file on disk. It did not come from a stack, so the code that ran does not matter. */
export function originalOfDisk(frame: Frame): Frame {
  const [map, code, { line }] = [onDiskMap(frame.file), sourceOf(frame.file), frame];
  return (map && code && line && throughMap({ ...frame, line }, map, code)) || frame;
}

/** Returns a frame at which `sourceOf` gives the code that ran, or undefined if that code is not available. */
export function executedFrame(frame: Frame): Frame | undefined {
  const executed = frame.name === FOUND_IN_SOURCE ? undefined : executedAs(frame.file);
  if (!executed || executed.printedSource) {
    const original = frame.name === FOUND_IN_SOURCE ? frame : originalFrame(frame);
    return original.line ? original : undefined;
  }
  if (executed.code.text === sourceOf(frame.file)?.text) return frame;
  const file = `executed:${frame.file}.js`;
  offerSource(file, executed.code.text);
  return { ...frame, file };
}

function throughMap(frame: Placed, map: TraceMap, code: SourceFile): Frame | undefined {
  const found = originalPosition(map, frame.line, frame.column);
  if (!found) return undefined;
  const file = fileOfSource(found.source, frame.file);
  const origin = isAbsolute(file) || file.includes('/node_modules/') ? originOf(file) : frame.origin;
  const original = { ...frame, file, line: found.line, column: found.column, origin };
  const builtAt = file === frame.file ? PROCESS_START : modifiedAt(frame.file);
  return isSourceOnDisk(original, { map, source: found.source, code, builtAt })
    ? original
    : withoutLine(original);
}

/** Whether the stack was mapped by the map of the code that ran. After an edit, a loader may go on using the old map. */
function isMappedCorrectly(frame: Placed, { name, code }: Executed, map: TraceMap, source: string): boolean {
  const { line, column = 1 } = frame;
  const isPrinted = libraries
    .traceMapping()
    .allGeneratedPositionsFor(map, { source, line, column: Math.max(0, column - 1) })
    .some((generated) => {
      const printed =
        generated.line && printedPosition(name, { line: generated.line, column: generated.column + 1 });
      return printed && printed.line === line && printed.column === column;
    });
  return isPrinted && isSourceOnDisk(frame, { map, source, code, builtAt: PROCESS_START });
}

interface Build {
  map: TraceMap;
  source: string;
  code: SourceFile;
  /** A source that was not modified after this time is the one that was compiled. */
  builtAt: number;
}

/** Whether the line of a mapped frame is, on disk, the line that was compiled. */
function isSourceOnDisk(frame: Placed, { map, source, code, builtAt }: Build): boolean {
  const { sourceContentFor, eachMapping } = libraries.traceMapping();
  const content = sourceContentFor(map, source);
  if (typeof content === 'string') {
    offerSource(frame.file, content);
    return isLineOnDisk(frame, new SourceFile(content).line(frame.line));
  }
  if (modifiedAt(frame.file) <= builtAt) return true;
  // The map has no copy of the source. So look for each mapped word of the line in the code that it maps to.
  const text = sourceOf(frame.file)?.line(frame.line) ?? '';
  const matches: boolean[] = [];
  eachMapping(map, (each) => {
    if (each.source !== source || each.originalLine !== frame.line) return;
    const word = /^\w+/.exec(text.slice(each.originalColumn))?.[0];
    const generated = code
      .line(each.generatedLine)
      ?.slice(each.generatedColumn, each.generatedColumn + WORD_REACH);
    if (word) matches.push(word === each.name || generated?.split(/\W+/).includes(word) === true);
  });
  return matches.length > 0 && !matches.includes(false);
}

/** Whether the line on disk is the compiled line, or the file is unreadable. Types that Node blanked still match. */
function isLineOnDisk({ file, line }: Placed, compiled: string | undefined): boolean {
  const source = sourceOf(file);
  const text = source?.line(line) ?? '';
  if (!source || text === compiled) return true;
  const isTyped = /\.[cm]?ts$/.test(file);
  return (
    isTyped && !!compiled && compiled.split('').every((unit, at) => unit === text[at] || /[\s;]/.test(unit))
  );
}
