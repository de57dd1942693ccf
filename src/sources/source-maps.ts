import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TraceMap } from '@jridgewell/trace-mapping';
import { load } from '../platform/load.js';
import { perRun } from '../platform/per-run.js';
import { originOf, type Frame } from './frames.js';
import { offerSource, sourceOf } from './source-files.js';

const maps = perRun('source maps', () => new Map<string, TraceMap | undefined>());

/** Where a frame is in the original source. One that Node or a loader mapped already has no map, and stays. */
export function originalFrame(frame: Frame): Frame {
  const map = frame.origin === 'user' && frame.line ? mapOf(frame.file) : undefined;
  if (!map || !frame.line) return frame;
  const { originalPositionFor, sourceContentFor, LEAST_UPPER_BOUND } = load('@jridgewell/trace-mapping');
  try {
    const position = { line: frame.line, column: (frame.column ?? 1) - 1 };
    let found = originalPositionFor(map, position);
    if (found.source === null) found = originalPositionFor(map, { ...position, bias: LEAST_UPPER_BOUND });
    if (found.source === null) return frame;
    const file = found.source.startsWith('file:') ? fileURLToPath(found.source) : found.source;
    const content = sourceContentFor(map, found.source);
    if (content !== null) offerSource(file, content);
    const origin = found.source.startsWith('file:') ? originOf(file) : frame.origin;
    return { ...frame, file, line: found.line, column: found.column + 1, origin };
  } catch {
    // The mappings are decoded on first use, and may be damaged.
    return frame;
  }
}

function mapOf(file: string): TraceMap | undefined {
  if (!maps().has(file)) maps().set(file, readMap(file));
  return maps().get(file);
}

function readMap(file: string): TraceMap | undefined {
  const text = sourceOf(file)?.text ?? '';
  const start = text.lastIndexOf('# sourceMappingURL=');
  const url =
    start < 0 ? undefined : /^# sourceMappingURL=(.+?)\s*(?:\*\/\s*)?$/.exec(text.slice(start))?.[1];
  if (!url) return undefined;
  try {
    const base = pathToFileURL(file);
    const inline = /^data:[^,]*?(;base64)?,/.exec(url);
    const mapUrl = inline ? base : new URL(url, base);
    const json = inline
      ? decode(url.slice(inline[0].length), !!inline[1])
      : sourceOf(fileURLToPath(mapUrl))?.text;
    return json ? new (load('@jridgewell/trace-mapping').AnyMap)(json, mapUrl.href) : undefined;
  } catch {
    // Without its map, the generated code is still worth showing.
    return undefined;
  }
}

const decode = (data: string, isBase64: boolean): string =>
  isBase64 ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data);
