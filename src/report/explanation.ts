export const ROLES = [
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
] as const;

export type Role = (typeof ROLES)[number];

export interface Span {
  text: string;
  role?: Role;
}

export type Line = Span[];

export interface Location {
  file: string;
  line?: number;
  column?: number;
}

export const SIDES = ['actual', 'expected', 'both', 'heading', 'note'] as const;

export interface DiffRow {
  side: (typeof SIDES)[number];
  text: Line;
}

export interface Criterion {
  name: string;
  met: boolean;
  text: Line;
}

/** Where and how two values differ, in one line: ".spot.column is 1 too low". */
export interface Gist {
  text: string;
  /** The same, with only the last two fields of each path. Tests reach one wrong value by many paths. */
  ending?: string;
  /** True if it names no field and quotes no text. Unrelated failures can then have the same gist. */
  isVague: boolean;
}

export type Block =
  // A log is what the test printed. It has no say in the failure's cause.
  | { kind: 'text'; lines: Line[]; isLog?: boolean }
  | { kind: 'criteria'; criteria: Criterion[] }
  | { kind: 'diff'; rows: DiffRow[]; gist?: Gist };

export interface CodeFrame {
  lines: { number: number; text: Line }[];
  /** How many characters of the failing line, as shown, come before the failing column, if that is known. */
  caret?: number | undefined;
}

export interface Failure {
  name: string;
  /** The error's own message. */
  message: string;
  /** Whether an assertion failed or any other error was thrown. JUnit reports the two differently. */
  kind: 'assertion' | 'error';
  explanation: Block[];
  location?: Location;
  code?: CodeFrame;
  stack: Line[];
  /**
   * The Error behind the failure, as "TypeError: message", and the innermost line of the project that threw it.
   * It was thrown, compared, or sent in a response. Absent where only an assertion failed.
   */
  thrown?: { text: string; location: Location };
  /** What a test or hook timed out on: "with nothing pending". */
  timeout?: string;
  /** How many errors the explanation shows, where soft assertions let a test fail more than once. */
  parts?: number;
  /** True for a snapshot failure that a run with `update` would accept. */
  updatable?: boolean;
  /** Set this where a run with `trace` would show more. The `rerun` command then turns that option on. */
  traceHelps?: boolean;
  /** The shell command that runs this failure's test again. Absent where we know of none that does just that. */
  rerun?: string;
  /** The shell command that updates the snapshots of this failure's test. */
  accept?: string;
}
