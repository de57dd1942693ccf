import * as v from 'valibot';

// The format of a failure, as schemas and the types that follow from them. A run imports only the types, so that it
// does not load the validator.

export const count = v.pipe(v.number(), v.finite(), v.minValue(0));
export const list = <Item extends v.GenericSchema>(
  item: Item,
): v.OptionalSchema<v.ArraySchema<Item, undefined>, () => []> => v.optional(v.array(item), () => []);

/** The largest caret column to accept, since renderers pad up to it. A real code frame is far narrower. */
const MAX_CARET = 1000;

export type Role = v.InferOutput<typeof role>;
const role = v.picklist([
  'expected',
  'actual',
  'changed',
  'value',
  'negation',
  'dim',
  'package',
  'strong',
  'pass',
  'fail',
  'warning',
  'pending',
  'keyword',
  'string',
  'number',
  // Text that already contains ANSI styles.
  'styled',
]);

export type Span = Line[number];
export type Line = v.InferOutput<typeof line>;
const line = v.array(v.object({ text: v.string(), role: v.optional(role) }));

export type Location = v.InferOutput<typeof location>;
export const location = v.object({ file: v.string(), line: v.optional(count), column: v.optional(count) });

export type DiffRow = v.InferOutput<typeof diffRow>;
const diffRow = v.object({ side: v.picklist(['actual', 'expected', 'both', 'heading', 'note']), text: line });

export type Criterion = v.InferOutput<typeof criterion>;
const criterion = v.object({ name: v.string(), met: v.boolean(), text: line });

/** Where and how two values differ, in one line: ".spot.column is 1 too low". */
export type Gist = v.InferOutput<typeof gist>;
const gist = v.object({
  text: v.string(),
  /** The same, with only the last two fields of each path. Tests reach one wrong value by many paths. */
  ending: v.optional(v.string()),
  /** True if it names no field and quotes no text. Unrelated failures can then have the same gist. */
  isVague: v.boolean(),
});

export type Block = v.InferOutput<typeof block>;
const block = v.variant('kind', [
  // A log is what the test printed. It has no say in the failure's cause.
  v.object({ kind: v.literal('text'), lines: v.array(line), isLog: v.optional(v.boolean()) }),
  v.object({ kind: v.literal('criteria'), criteria: v.array(criterion) }),
  v.object({ kind: v.literal('diff'), rows: v.array(diffRow), gist: v.optional(gist) }),
]);

export type CodeFrame = v.InferOutput<typeof codeFrame>;
const codeFrame = v.object({
  lines: v.array(v.object({ number: count, text: line })),
  /** How many characters of the failing line, as shown, come before the failing column, if that is known. */
  caret: v.optional(v.pipe(count, v.maxValue(MAX_CARET))),
});

export type Failure = v.InferOutput<typeof failure>;
export const failure = v.object({
  name: v.optional(v.string(), 'Error'),
  /** The error's own message. */
  message: v.string(),
  /** Whether an assertion failed or any other error was thrown. JUnit reports the two differently. */
  kind: v.optional(v.picklist(['assertion', 'error']), 'error'),
  explanation: list(block),
  location: v.optional(location),
  code: v.optional(codeFrame),
  stack: list(line),
  /** The line of the test itself, where that is not the stack's last frame in the test's file. */
  testLine: v.optional(count),
  /**
   * The Error behind the failure, as "TypeError: message", and the innermost line of the project that threw it.
   * It was thrown, compared, or sent in a response. Absent where only an assertion failed.
   */
  thrown: v.optional(v.object({ text: v.string(), location })),
  /** What a test or hook timed out on: "with nothing pending". */
  timeout: v.optional(v.string()),
  /** How many errors the explanation shows, where soft assertions let a test fail more than once. */
  parts: v.optional(count),
  /** True for a snapshot failure that a run with `update` would accept. */
  updatable: v.optional(v.boolean()),
  /** Set this where a run with `trace` would show more. The `rerun` command then turns that option on. */
  traceHelps: v.optional(v.boolean()),
  /** The shell command that runs this failure's test again. Absent where we know of none that does just that. */
  rerun: v.optional(v.string()),
  /** The shell command that updates the snapshots of this failure's test. */
  accept: v.optional(v.string()),
});
