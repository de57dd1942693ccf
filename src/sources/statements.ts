import { load } from '../platform/load.js';
import { firstUserFrame, type Frame } from './frames.js';
import { sourceOf } from './source-files.js';

/** Longer than any assertion that a person writes. */
const MAX_STATEMENT = 5000;

export function isSameLine(one: unknown, other: unknown): boolean {
  const [a, b] = [firstUserFrame(one), firstUserFrame(other)];
  return a !== undefined && a.file === b?.file && a.line === b.line;
}

/** Drops what a TypeScript loader changes: spacing, quotes, semicolons, and the way it names imports. */
const squeezed = (code: string): string =>
  code.replace(/\(0, ?\w+\.(\w+)\)|\b(?:import_\w+|\w+_\d)\./g, '$1').replace(/[\s;'"`]/g, '');

/** Whether the statement at a site is part of a function's text. */
export function standsIn(site: unknown, body: string): boolean {
  const frame = firstUserFrame(site);
  const text = frame?.line ? sourceOf(frame.file)?.line(frame.line) : undefined;
  // The end of the line may close the function, and more.
  const statement = squeezed(text?.slice((frame?.column ?? 1) - 1) ?? '').replace(/[)}]+$/, '');
  return statement !== '' && squeezed(body).includes(statement);
}

/** False where the user wrote a matcher's call and an error in its arguments kept it from running. */
export function endsWithoutCall(site: unknown): boolean {
  const frame = firstUserFrame(site);
  return frame !== undefined && wordsWithoutCall(frame) !== undefined;
}

/** The properties after the subject of the chain that starts at a frame; undefined if one of them is called. */
export function wordsWithoutCall({ file, line = 1, column = 1 }: Frame): string[] | undefined {
  const source = sourceOf(file);
  const start = (source?.lineStarts[line - 1] ?? 0) + column - 1;
  const words: string[] = [];
  let previous = '';
  let depth = 0;
  for (const { type, value } of load('js-tokens')(source?.text.slice(start, start + MAX_STATEMENT) ?? '')) {
    if (/Comment|WhiteSpace|LineTerminator/.test(type)) continue;
    if (depth > 0) depth += Number(value === '(') - Number(value === ')');
    else if (value === '(' && words.length > 0) return undefined;
    else if (value === '(') depth++;
    else if (previous === '.') words.push(value);
    else if (value !== '.' && previous !== '') break;
    previous = value;
  }
  return words;
}
