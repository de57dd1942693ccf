import type { TraceMap } from '@jridgewell/trace-mapping';
import { fromBase64 } from '../platform/builtins.js';
import { libraries } from '../platform/libraries.js';
import { fileURLToPath, pathToFileURL } from '../platform/paths.js';
import { originOf, type Frame } from './frames.js';
import { offerSource, perFile, sourceOf } from './source-files.js';

/** Maps a frame to its original source. A frame without a map, such as one that Node already mapped, is unchanged. */
export function originalFrame(frame: Frame): Frame {
  const map = frame.origin === 'user' && frame.line ? mapOf(frame.file) : undefined;
  if (!map || !frame.line) return frame;
  const { originalPositionFor, sourceContentFor, LEAST_UPPER_BOUND } = libraries.traceMapping();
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

const mapOf = perFile((file): TraceMap | undefined => {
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
    return json ? new (libraries.traceMapping().AnyMap)(json, mapUrl.href) : undefined;
  } catch {
    // Without its map, the generated code is still worth showing.
    return undefined;
  }
});

const decode = (data: string, isBase64: boolean): string =>
  isBase64 ? fromBase64(data).toString() : decodeURIComponent(data);
