import { reportPath } from '../platform/host.js';
import { perRun } from '../platform/per-run.js';
import type { Location } from '../report/explanation.js';
import { firstUserFrame, type Frame } from './frames.js';
import { sourceOf } from './source-files.js';
import { originalFrame } from './source-maps.js';

export interface Definition {
  file?: string | undefined;
  title: string;
  body?: string;
}

/** The most that stands between a test's title and its function: quotes, a comma, indentation. */
const TITLE_TO_BODY = 60;

export const locationOf = ({ file, line, column }: Frame): Location => ({
  file: reportPath(file),
  line,
  column,
});

/** The first line of the user's in the stack of an error or a site. */
export function locate(holder: unknown): Location | undefined {
  const frame = firstUserFrame(holder);
  return frame && locationOf(originalFrame(frame));
}

export function locateTest(test: Definition): Location {
  const frame = definitionFrame(test);
  return frame ? locationOf(frame) : { file: reportPath(test.file ?? '') };
}

/** Tests run in about the order they are written, so a search goes on from the last one found. */
const searchedTo = perRun('test positions', () => new Map<string, number>());

/** Finds a test in its file by its text, which spares each `it()` the capture of a stack. */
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
  // A loader changes the body's text, and a title may be computed.
  const offset =
    find(title, (at) => isQuoted(at) && isBeforeBody(at)) ?? find(body, () => true) ?? find(title, isQuoted);
  if (offset === undefined) return undefined;
  searchedTo().set(file, offset + 1);
  const line = source.lineAt(offset);
  const column = (source.line(line) ?? '').search(/\S/) + 1;
  return originalFrame({ name: undefined, file, line, column, origin: 'user' });
}
