import { firstUserFrame, type Frame } from './frames.js';
import { sourceOf } from './source-files.js';
import { executedFrame } from './source-maps.js';
import { linksFrom, nodesAt } from './syntax-tree.js';

export function isSameLine(one: unknown, other: unknown): boolean {
  const [a, b] = [firstUserFrame(one), firstUserFrame(other)];
  return a !== undefined && a.file === b?.file && a.line === b.line;
}

/** Strips code of what a TypeScript loader changes: spacing, quotes, semicolons, and the way it names imports. */
export const squeezed = (code: string): string =>
  code.replace(/\(0, ?\w+\.(\w+)\)|\b(?:import_\w+|\w+_\d)\./g, '$1').replace(/[\s;'"`]/g, '');

export function readableFrame(site: unknown): Frame | undefined {
  const frame = firstUserFrame(site);
  return frame && executedFrame(frame);
}

/** Whether the statement at a site is part of a function's text. */
export function standsIn(site: unknown, body: string): boolean {
  const frame = readableFrame(site);
  const text = frame?.line ? sourceOf(frame.file)?.line(frame.line) : undefined;
  // The brackets at the end of the line may lie outside the function.
  const statement = squeezed(text?.slice((frame?.column ?? 1) - 1) ?? '').replace(/[)}]+$/, '');
  return statement !== '' && squeezed(body).includes(statement);
}

/** False where the user did call a matcher, and an error in its arguments kept it from running. */
export function endsWithoutCall(site: unknown): boolean {
  const frame = readableFrame(site);
  return frame !== undefined && uncalledWords(frame) !== undefined;
}

/** The properties after the subject of the chain that starts at a frame; undefined if one is called, or may be. */
export function uncalledWords(frame: Frame): string[] | undefined {
  const nodes = nodesAt(frame);
  // An Assertion that is made by hand and then returned or stored is a tool of a plugin, not an assertion.
  if (
    nodes.length < 2 ||
    (nodes[0]?.type === 'NewExpression' &&
      /^(?:ReturnStatement|VariableDeclarator)$/.test(nodes[1]?.type ?? ''))
  )
    return undefined;
  const [, ...links] = linksFrom(nodes);
  return links.some(({ args }) => args) ? undefined : links.map(({ name }) => name);
}
