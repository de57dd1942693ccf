import { PAGE_FOLDER } from '../page-protocol.js';
import { processState } from '../process-state.js';
import { ask } from './connection.js';

/** A frame as V8 writes it: what comes before its place, and the place. */
const FRAME = /^( +at (?:.*? \(|async )?)([^\s()<][^\s<]*:\d+:\d+)(?=\)?$)/gm;

/** A frame as Firefox and Safari write it: `name@place`. */
const OTHER_FRAME = /^(?! +at )([^@\n]*)@(\S+:\d+:\d+)$/gm;

/** A test's function, as V8 names it under a minified Mocha or inside `eval`. */
const TEST_FUNCTION = /(?<= at (?:async )?)(?:[\w$]{1,2}\.<anonymous>|(?:Context\.)?eval)(?= \()/g;

/** A place that names a file already. */
const PATH = /^(?:\/|[a-z]:\/)/i;

const places = new Map<string, string>();

/** The files that frames named without a source map in between. */
export const unmappedScripts = new Set<string>();

/** Has Node map the frames of a stack, and writes them as V8 does under `--enable-source-maps`. */
export function withFilePaths(given: string): string {
  const { connection } = processState;
  if (!connection) return given;
  const stack = given
    .replace(
      OTHER_FRAME,
      (_frame, name: string, place: string) => `\n    at ${name || '<anonymous>'} (${place})`,
    )
    .replace(TEST_FUNCTION, 'Context.<anonymous>')
    .replaceAll(`lucid://${PAGE_FOLDER}`, PAGE_FOLDER);
  const all = Array.from(stack.matchAll(FRAME), ([, , place = '']) => place);
  const unknown = [...new Set(all)].filter((place) => !places.has(place) && !PATH.test(place));
  // Mocha cuts the page's own folder off the URLs in the stack of a failure.
  const urls = unknown.map((place) => (/^[\w-]+:\/\//.test(place) ? place : connection.folder + place));
  for (const [index, { place, script }] of (urls.length > 0 ? ask('places', urls) : []).entries()) {
    places.set(unknown[index] as string, place);
    if (script) unmappedScripts.add(script);
  }
  return stack.replace(FRAME, (_frame, start: string, place: string) => start + (places.get(place) ?? place));
}
