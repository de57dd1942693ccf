import type { Position } from '../platform/scripts.js';
import type { SourceFile } from './source-files.js';

// webpack's default for development writes each module as `eval("…//# sourceURL=URL")`, and makes no source map.

/** How webpack spells an imported name: `(0,chai__WEBPACK_IMPORTED_MODULE_0__.expect)`. */
const IMPORTED =
  /\(0,[\w$]+__WEBPACK_IMPORTED_MODULE_\d+__\.([\w$]+)\)|[\w$]+__WEBPACK_IMPORTED_MODULE_\d+__\./g;

const asWritten = (code: string): string => code.replace(IMPORTED, '$1');

/** Returns the code of the module that a frame's URL names. It stands on one line of a bundle. */
export function evaluatedText(url: string, bundles: string[]): string | undefined {
  for (const bundle of bundles) {
    const at = bundle.indexOf(`//# sourceURL=${url}\\n`);
    if (at < 0) continue;
    const line = bundle.slice(bundle.lastIndexOf('\n', at), bundle.indexOf('\n', at));
    const text = JSON.parse(line.slice(line.indexOf('"'), line.lastIndexOf('"') + 1)) as string;
    // A closing brace after the comments would hide a source map among them.
    return text.replace(/\n\}$/, '');
  }
  return undefined;
}

/** Finds a line of a module in its source by its text. Lines of the same text are told apart by their order. */
export function positionInSource(
  code: SourceFile,
  source: SourceFile,
  { line, column }: Position,
): Position | undefined {
  const text = code.line(line) ?? '';
  const linesOf = (file: SourceFile): number[] =>
    file.lineStarts.flatMap((_start, index) =>
      asWritten(file.line(index + 1) ?? '') === asWritten(text) ? index + 1 : [],
    );
  const [ran, written] = [linesOf(code), linesOf(source)];
  const found = ran.length === written.length ? written[ran.indexOf(line)] : undefined;
  return found ? { line: found, column: asWritten(text.slice(0, column - 1)).length + 1 } : undefined;
}
