import { reportPath } from '../platform/paths.js';
import { perRun } from '../platform/process-state.js';
import type { Location } from '../report/explanation.js';
import { firstUserFrame, type Frame } from './frames.js';
import { sourceOf } from './source-files.js';
import { originalFrame, originalOfDisk } from './source-maps.js';

export interface Definition {
  file?: string | undefined;
  title: string;
  body?: string;
}

/** The most characters allowed between a test's title and its function, for a quote, a comma and indentation. */
const TITLE_TO_BODY = 60;

export const locationOf = ({ file, line, column }: Frame): Location => ({
  file: reportPath(file),
  line,
  column,
});

/** Returns the source location of the first frame of user code in the stack of an error or a `Site`. */
export function locate(holder: unknown): Location | undefined {
  const frame = firstUserFrame(holder);
  return frame && locationOf(originalFrame(frame));
}

export function locateTest(test: Definition): Location {
  const frame = definitionFrame(test);
  return frame ? locationOf(frame) : { file: reportPath(test.file ?? '') };
}

/** The offset of the last test found in each file. Tests run in about file order, so the next search starts there. */
const searchedTo = perRun(() => new Map<string, number>());

/** Finds a test by searching its file for its title and body. That avoids capturing a stack in every `it()`. */
export function definitionFrame({ file = '', title, body = '' }: Definition): Frame | undefined {
  const source = sourceOf(file);
  if (!source) return undefined;
  const { text } = source;
  const find = (needle: string, accept: (at: number) => boolean): number | undefined => {
    for (const from of needle ? [searchedTo().get(file) ?? 0, 0] : []) {
      for (let at = text.indexOf(needle, from); at >= 0; at = text.indexOf(needle, at + 1))
        if (accept(at)) return at;
    }
    return undefined;
  };
  const isQuoted = (at: number): boolean =>
    /['"`]/.test(text[at - 1] ?? '') && text[at - 1] === text[at + title.length];
  const isBeforeBody = (at: number): boolean => {
    const end = at + title.length;
    return text.slice(end, end + TITLE_TO_BODY + body.length).includes(body);
  };
  // Fall back on the body or the title alone: a title may be computed, and a loader may have rewritten the body.
  const offset =
    find(title, (at) => isQuoted(at) && isBeforeBody(at)) ?? find(body, () => true) ?? find(title, isQuoted);
  if (offset === undefined) return undefined;
  searchedTo().set(file, offset + 1);
  const { line } = source.positionAt(offset);
  const column = (source.line(line) ?? '').search(/\S/) + 1;
  return originalOfDisk({ name: undefined, file, line, column, origin: 'user' });
}
