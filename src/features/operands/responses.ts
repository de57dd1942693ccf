import type { AnyNode, VariableDeclarator } from 'acorn';
import { isBuffer } from '../../platform/builtins.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { declaratorsIn, declaredBy } from '../../syntax/bindings.js';
import { nameOf } from '../../syntax/tree.js';
import { hasTraps, inertView } from '../../values/inert.js';
import { isComposite, peek, Placeholder, tagOf } from '../../values/reading.js';
import type { FrameReader } from './frame-reader.js';
import type { Row } from './rows.js';

/** The names under which a response has its status, or a process its exit code. */
export const STATUS = /^(?:status|statusCode|ok|code|exitCode)$/;

/** The names of the fields that explain a status, the most telling first. */
const OUTPUTS = ['stderr', 'body', 'data', 'text', 'payload'];

/** The row for a body or an error output. There is none if it is empty, or still a stream. */
function outputRow(label: string, output: unknown): Row | undefined {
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

/** Returns the variable of a declaration that holds a body or an error output, if it has such a variable. */
type Search = (declarator: VariableDeclarator) => AnyNode | undefined;

/** Searches the declarations between a position and the scope that declares `name`. */
function findNear(nodes: AnyNode[], name: string | undefined, search: Search): string | undefined {
  const inner = new Set<string | undefined>();
  for (const scope of nodes) {
    const found = declaratorsIn(scope)
      .map((each) => nameOf(search(each)))
      .find(Boolean);
    if (found) return inner.has(found) ? undefined : found;
    for (const each of declaredBy(scope)) inner.add(each.name);
    if (inner.has(name)) break;
  }
  return undefined;
}

function rowNear(
  reader: FrameReader,
  written: AnyNode,
  compiled: AnyNode,
  searchFor: (name?: string) => Search,
): Row | undefined {
  const label = findNear(reader.written, nameOf(written), searchFor(nameOf(written)));
  const code = findNear(reader.compiled, nameOf(compiled), searchFor(nameOf(compiled)));
  return label && code ? outputRow(label, reader.evaluate(code)?.value) : undefined;
}

/** The `body` of `const body = await response.json()`. A Response of `fetch` does not keep what was read from it. */
export const bodyReadFrom = (reader: FrameReader, written: AnyNode, compiled: AnyNode): Row | undefined =>
  rowNear(reader, written, compiled, (response) => ({ id, init }) => {
    const call = init?.type === 'AwaitExpression' ? init.argument : undefined;
    const method = call?.type === 'CallExpression' ? call.callee : undefined;
    const isRead = method?.type === 'MemberExpression' && /^(?:json|text)$/.test(nameOf(method) ?? '');
    return isRead && method.object.type === 'Identifier' && method.object.name === response ? id : undefined;
  });

/** The `stderr` of `const { status, stderr } = spawnSync(…)`, for its `status`. */
export const outputBeside = (reader: FrameReader, written: AnyNode, compiled: AnyNode): Row | undefined =>
  rowNear(reader, written, compiled, (status) => ({ id }) => {
    const fields =
      id.type === 'ObjectPattern' ? id.properties.filter((each) => each.type === 'Property') : [];
    if (!fields.some(({ key, value }) => STATUS.test(nameOf(key) ?? '') && nameOf(value) === status))
      return undefined;
    return OUTPUTS.map((name) => fields.find(({ key }) => nameOf(key) === name)?.value).find(Boolean);
  });
