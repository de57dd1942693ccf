import { escapeUnit, TRAILING_SPACE } from '../formats/document.js';

/** How the code around a literal is laid out. */
export interface Layout {
  /** The indentation of the line on which the literal starts. */
  indent: string;
  /** One more level of indentation. */
  step: string;
  lineEnd: string;
}

const isBlank = (line: string | undefined): boolean => line?.trim() === '';

/** Takes away the first and last line and the indentation that Jest, Vitest and we put around a text of several lines. */
export function unindent(value: string): string {
  const lines = value.split('\n');
  if (lines.length < 3 || !isBlank(lines[0]) || !isBlank(lines.at(-1))) return value;
  const inner = lines.slice(1, -1);
  const indent = /^[ \t]*/.exec(inner.find((line) => !isBlank(line)) ?? '')?.[0] ?? '';
  const isIndented = inner.every((line) => line.startsWith(indent) || isBlank(line));
  return inner.map((line) => (isIndented ? line.slice(indent.length) : line)).join('\n');
}

/** Returns the source of a template literal. Its value is the text, either as it stands or after `unindent`. */
export function literalOf(text: string, { indent, step, lineEnd }: Layout): string {
  const indented = ['', ...text.split('\n').map((line) => line && indent + step + line), indent].join('\n');
  // A text that starts with spaces, as a custom serializer may write it, cannot be told from its indentation.
  const value = text.includes('\n') && unindent(indented) === text ? indented : text;
  const escaped = value
    .replace(/[`\\]|\$\{/g, '\\$&')
    // JavaScript would read a carriage return as a line feed, and editors damage the others.
    .replace(/(?![\n\t])[\p{Cc}\p{Cs}\u2028\u2029\uFEFF]/gu, (unit) =>
      unit === '\r' ? '\\r' : escapeUnit(unit),
    )
    .replace(TRAILING_SPACE, escapeUnit);
  return `\`${escaped.replaceAll('\n', lineEnd)}\``;
}
