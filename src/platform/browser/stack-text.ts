import { PAGE_FOLDER } from '../page-protocol.js';
import { processState } from '../process-state.js';
import { ask } from './connection.js';
import { reportPath } from './paths.js';

/** A frame as V8 writes it: what comes before its place, and the place. */
const FRAME = /^( +at (?:.*? \(|async )?)([^\s()<][^\s<]*:\d+:\d+)(?=\)?$)/gm;

/** A frame as Firefox and Safari write it: `name@place`. */
const OTHER_FRAME = /^(?! +at )([^@\n]*)@(\S+:\d+:\d+)$/gm;

/** A frame of either kind that ends a line of a message. A URL inside a quoted value is none, and stays. */
const QUOTED_FRAME = /(\bat (?:[^\n()]{0,200} \()?|@)([\w-]+:\/\/[^\s()]+:\d+:\d+)(?=\)?$)/gm;

/** A test's function, as V8 names it under a minified Mocha or inside `eval`. */
const TEST_FUNCTION = /(?<= at (?:async )?)(?:[\w$]{1,2}\.<anonymous>|(?:Context\.)?eval)(?= \()/g;

/** A place that names a file already. */
const PATH = /^(?:\/|[a-z]:\/)/i;

const places = new Map<string, string>();

/** The files that frames named without a source map in between. */
export const unmappedScripts = new Set<string>();

/** Has Node map the frames of a stack, and writes them as V8 does under `--enable-source-maps`. */
export function withFilePaths(given: string): string {
  if (!processState.connection) return given;
  const stack = given
    .replace(
      OTHER_FRAME,
      (_frame, name: string, place: string) => `\n    at ${name || '<anonymous>'} (${place})`,
    )
    .replace(TEST_FUNCTION, 'Context.<anonymous>')
    .replaceAll(`lucid://${PAGE_FOLDER}`, PAGE_FOLDER);
  return withPlacesMapped(stack, FRAME, (place) => place);
}

/** Does the same for the frames that a message quotes, such as the calls that Sinon lists. */
export const withQuotedFilePaths = (message: string): string =>
  withPlacesMapped(message, QUOTED_FRAME, (place) => reportPath(place).replace(/:0$/, ''));

/** The two groups of `frame` are what comes before a place, and the place. */
function withPlacesMapped(text: string, frame: RegExp, write: (place: string) => string): string {
  const { connection } = processState;
  if (!connection) return text;
  const all = Array.from(text.matchAll(frame), ([, , place = '']) => place);
  const unknown = [...new Set(all)].filter((place) => !places.has(place) && !PATH.test(place));
  // Mocha cuts the page's own folder off the URLs in the stack of a failure.
  const urls = unknown.map((place) => (/^[\w-]+:\/\//.test(place) ? place : connection.folder + place));
  for (const [index, { place, script }] of (urls.length > 0 ? ask('places', urls) : []).entries()) {
    places.set(unknown[index] as string, place);
    if (script) unmappedScripts.add(script);
  }
  return text.replace(
    frame,
    (_frame, start: string, place: string) => start + write(places.get(place) ?? place),
  );
}
