import { isBuffer } from '../../platform/builtins.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { hasTraps, inertView } from '../../values/inert.js';
import { isComposite, peek, Placeholder, tagOf } from '../../values/reading.js';
import type { Row } from './rows.js';

/** The names under which a response has its status, or a process its exit code. */
export const STATUS = /^(?:status|statusCode|ok|code|exitCode)$/;

/** The names of the fields that explain a status, the most telling first. */
export const OUTPUTS = ['stderr', 'body', 'data', 'text', 'payload'];

/** The row for a body or an error output. There is none if it is empty, or still a stream. */
export function outputRow(label: string, output: unknown): Row | undefined {
  const value = !hasTraps(output) && isBuffer(output) && label.endsWith('stderr') ? String(output) : output;
  const row = { label, value, isBody: !label.endsWith('stderr') };
  if (typeof value === 'string') return value.trim() === '' ? undefined : { ...row, isText: true };
  if (!isComposite(value) || hasTraps(value) || value instanceof Placeholder || peek(value, 'pipe'))
    return undefined;
  return /^(?:Object|Array)$/.test(tagOf(inertView(value))) && Object.keys(value).length > 0
    ? row
    : undefined;
}

/** The body of a response, or the error output of a process. */
export function outputOf(holder: unknown, prefix: string): Row | undefined {
  if (!isComposite(holder) || hasTraps(holder)) return undefined;
  // superagent's `body` is a getter in some versions, which returns what has been parsed already.
  const isSuperagent = peek(holder, 'statusType') !== undefined;
  return OUTPUTS.map((name) => outputRow(prefix + name, (isSuperagent ? fieldOf : peek)(holder, name))).find(
    Boolean,
  );
}
