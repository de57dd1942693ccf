import { isUtf8 } from 'node:buffer';
import { readText, statOf } from './files.js';
import { reasonOf } from './safe-reads.js';
import { withRealFs } from './stubs.js';

/** The bytes of an array that are parsed at a time. A whole file as one string would take up to twice its size. */
const PIECE = 2 ** 16;

/** The deepest nesting to accept. A real report nests 11 levels deep. */
const MAX_NESTING = 64;

const [QUOTE, BACKSLASH, COMMA, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,[]{}');
const SPACES = Buffer.from(' \t\r\n');

/** Reads a JSON object, and parses its long arrays in pieces. Returns undefined if the file holds no object. */
export function readJsonObject(
  file: string,
  maxMegabytes: number,
  piece = PIECE,
): Record<string, unknown> | undefined {
  const bytes = readUtf8(file, maxMegabytes);
  const first = bytes.find((byte) => !SPACES.includes(byte));
  if (first === undefined) throw new Error('it is empty');
  if (first !== OPEN_OBJECT) return undefined;

  // The outline is the file with each long array's items replaced by a marker that holds the array's index.
  const long = findLongArrays(bytes, piece);
  let [outline, from] = ['', 0];
  for (const [index, cuts] of long.entries()) {
    outline += `${bytes.toString('utf8', from, cuts[0])}[{"\\u0000":${index}}`;
    from = cuts.at(-1) ?? 0;
  }
  const data = parse(outline + bytes.toString('utf8', from), long.length > 0 && 'outside its lists');
  const arrays = long.map((cuts) => itemsBetween(bytes, cuts));
  const fields = Object.entries(data as object).map(([key, value]: [string, unknown]) => {
    const index = Array.isArray(value) ? (value[0] as { '\0'?: number } | null)?.['\0'] : undefined;
    return [key, arrays[index ?? -1] ?? value] as const;
  });
  return Object.fromEntries(fields);
}

/** Reads a UTF-8 file as bytes, which stay off the heap. A pipe or another encoding goes through `readText`. */
function readUtf8(file: string, maxMegabytes: number): Buffer {
  const stats = statOf(file);
  if (stats?.isFile() && stats.size <= maxMegabytes * 2 ** 20) {
    const bytes = withRealFs((fs) => fs.readFileSync(file));
    const start = bytes.toString('utf8', 0, 3) === '\uFEFF' ? 3 : 0;
    if (!bytes.subarray(0, 2).includes(0) && isUtf8(bytes)) return bytes.subarray(start);
  }
  return Buffer.from(readText(file, maxMegabytes));
}

/** For each long array in the outermost object, the offsets of its brackets and of a comma after each piece. */
function findLongArrays(bytes: Buffer, piece: number): number[][] {
  const arrays: number[][] = [];
  let cuts: number[] = [];
  let depth = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      while (++at < bytes.length && bytes[at] !== QUOTE) if (bytes[at] === BACKSLASH) at++;
    } else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
      if (++depth > MAX_NESTING) throw new Error(`it nests deeper than the limit of ${MAX_NESTING} levels`);
      if (depth === 2) cuts = byte === OPEN_ARRAY ? [at] : [];
    } else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) {
      if (depth-- === 2 && cuts.length > 1) arrays.push([...cuts, at]);
    } else if (byte === COMMA && depth === 2 && at - (cuts.at(-1) ?? Infinity) > piece) cuts.push(at);
  }
  if (depth > 0) throw new Error('it is cut short');
  return arrays;
}

function itemsBetween(bytes: Buffer, cuts: number[]): unknown[] {
  return cuts.slice(0, -1).flatMap((start, index) => {
    const text = bytes.toString('utf8', start + 1, cuts[index + 1]);
    const items = parse(`[${text}]`, `after byte ${start}`) as unknown[];
    if (items.length === 0) throw new Error(`it is not valid JSON: a comma too many at byte ${start}`);
    return items;
  });
}

/** `where` replaces the position in an error's message, which is right only for a whole file. */
function parse(text: string, where: string | false): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = where ? `${reasonOf(error).replace(/ at position .*/s, '')}, ${where}` : reasonOf(error);
    throw new Error(`it is not valid JSON: ${reason}`, { cause: error });
  }
}

/** Serialises an object as `JSON.stringify` does, with each item of its arrays as a piece of its own. */
export function* jsonPieces(data: object): Iterable<string> {
  const fields = Object.entries(data).filter(([, value]) => value !== undefined);
  yield '{';
  for (const [position, [key, value]] of fields.entries()) {
    yield `${position > 0 ? ',' : ''}${JSON.stringify(key)}:${Array.isArray(value) ? '[' : JSON.stringify(value)}`;
    if (!Array.isArray(value)) continue;
    for (const [index, item] of value.entries()) yield (index > 0 ? ',' : '') + JSON.stringify(item);
    yield ']';
  }
  yield '}\n';
}
