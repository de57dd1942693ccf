import { boundaryBefore, clip } from '../platform/graphemes.js';
import { perRun } from '../platform/process-state.js';
import type { CodeFrame, Line } from '../report/explanation.js';
import { dim, line, locationText, plainText } from '../report/spans.js';
import type { Frame } from '../stacks/frames.js';
import { sourceOf, type SourceFile } from '../stacks/source-files.js';

/** The lines of context to show before and after the failing line. */
const BEFORE = 2;
const AFTER = 1;

/** The most characters of a source line to show. A longer line is probably minified code or data. */
const MAX_LINE = 160;
/** The most characters of a line that is shown alone, so that it fits 80 columns. */
const MAX_SINGLE_LINE = 64;

/** Caches code frames by location, since tests that a loop generates all fail on the same line. */
const cache = perRun(() => new Map<string, CodeFrame | undefined>());

export function codeFrame(frame: Frame): CodeFrame | undefined {
  const key = locationText(frame);
  if (!cache().has(key)) {
    const source = sourceOf(frame.file);
    cache().set(key, source && frame.line ? frameIn(source, frame.line, frame.column) : undefined);
  }
  return cache().get(key);
}

const withoutTabs = (text: string): string => text.replaceAll('\t', '  ');

function frameIn(source: SourceFile, failing: number, column: number | undefined): CodeFrame | undefined {
  const failingText = source.line(failing);
  if (!failingText) return undefined;
  const lines = Array.from({ length: BEFORE + 1 + AFTER }, (_, index) => failing - BEFORE + index)
    .map((number) => ({ number, text: withoutTabs(source.line(number) ?? '') }))
    .filter(
      ({ number, text }) => number === failing || failingText.length <= MAX_LINE || text.length <= MAX_LINE,
    );
  const shown = lines.slice(
    lines.findIndex(({ text }) => text !== ''),
    lines.findLastIndex(({ text }) => text !== '') + 1,
  );
  const indent = Math.min(...shown.filter(({ text }) => text !== '').map(({ text }) => text.search(/\S/)));
  const caret = Math.max(0, withoutTabs(failingText.slice(0, (column ?? 1) - 1)).length - indent);
  const shift = caret < MAX_LINE - 20 ? 0 : caret - MAX_LINE / 4;
  const startOf = (text: string): number => boundaryBefore(text, indent + shift);
  return {
    lines: shown.map(({ number, text }) => ({
      number,
      text: windowOf(text, number === failing ? startOf(text) : indent, indent),
    })),
    caret: column && (shift === 0 ? caret : caret + indent - startOf(withoutTabs(failingText)) + 1),
  };
}

function windowOf(text: string, start: number, indent: number): Line {
  const end = boundaryBefore(text, start + MAX_LINE);
  return line(start > indent ? dim('…') : '', text.slice(start, end), end < text.length ? dim('…') : '');
}

/** The line of a frame, for a place that gets no whole code frame. */
export function sourceLine(frame: Frame): Line[] {
  const text = codeFrame(frame)?.lines.find(({ number }) => number === frame.line)?.text;
  return text ? [line(dim(`> ${frame.line} │ `), clip(plainText(text).trim(), MAX_SINGLE_LINE))] : [];
}
