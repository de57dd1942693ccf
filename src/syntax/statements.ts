import { firstUserFrame, type Frame } from '../stacks/frames.js';
import { sourceOf } from '../stacks/source-files.js';
import { executedFrame } from '../stacks/source-maps.js';

export function isSameLine(one: unknown, other: unknown): boolean {
  const [a, b] = [firstUserFrame(one), firstUserFrame(other)];
  return a !== undefined && a.file === b?.file && a.line === b.line;
}

/** Strips code of what a TypeScript loader changes: spacing, quotes, semicolons, and the way it names imports. */
export const squeezed = (code: string): string =>
  code.replace(/\(0, ?\w+\.(\w+)\)|\b(?:import_\w+|\w+_\d)\./g, '$1').replace(/[\s;'"`]/g, '');

/** Returns the first user frame of a site, pointing into the code that ran. */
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
