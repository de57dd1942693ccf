import type { AnyNode, CallExpression } from 'acorn';
import { areStacksMapped, engineFrames } from '../../../platform/engine-frames.js';
import { readText, statOf } from '../../../platform/files.js';
import { reportPath } from '../../../platform/paths.js';
import { captureSite } from '../../../platform/site.js';
import { firstUserFrame, type Frame } from '../../../stacks/frames.js';
import { sourceOf, type SourceFile } from '../../../stacks/source-files.js';
import { failedFrame, originalFrame } from '../../../stacks/source-maps.js';
import { nameOf, nodesAt } from '../../../syntax/tree.js';
import { literalOf, type Layout } from './literal.js';

/** Replaces a range of a source text. The offsets do not count a byte-order mark. */
export interface Edit {
  start: number;
  end: number;
  code: string;
  isNew: boolean;
}

/** The snapshot as the matcher was given it, and its position among the call's arguments. */
export interface Argument {
  stored: string | undefined;
  position: number;
}

const MATCHER = /^(?:match|toMatch|toThrowErrorMatching)InlineSnapshot$/;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;

/** The largest source file to edit. */
const MAX_MEGABYTES = 32;

/** Returns the place in the user's source that has called the matcher. */
export function callerFrame(): Frame | undefined {
  const frame = firstUserFrame(captureSite(callerFrame));
  const original = frame && originalFrame(frame);
  return frame && !original?.line ? failedFrame(frame) : original;
}

/** Returns the source file of the caller's frame. Throws, with the reason, if it may differ from the code that ran. */
export function trustedSource({ file }: Frame): SourceFile {
  const source = sourceOf(file);
  if (!source || !statOf(file)) throw new Error('its source file cannot be read');
  // readText throws for bytes that are not text, which writing the file back would change.
  if (readText(file, MAX_MEGABYTES) !== source.text)
    throw new Error('the file is not in UTF-8: save it as UTF-8');
  if (/\n\/\/# sourceMappingURL=\S+\s*$/.test(source.text))
    throw new Error('the file is compiled, and its source map cannot be read');

  const [running] = engineFrames(trustedSource).flatMap((each) => {
    const frame = firstUserFrame({ stack: `\n    at ${each.script}:${each.line}:${each.column}` });
    return frame ? [{ ...each, file: frame.file }] : [];
  });
  if (!running) throw new Error("the stack has no line of the spec's");
  if (running.file !== file && (statOf(file)?.mtimeMs ?? 0) > (statOf(running.file)?.mtimeMs ?? 0))
    throw new Error(`the file is newer than ${reportPath(running.file)}: compile it again`);
  // A loader that adds or removes any text moves the call. A byte-order mark may count as one character.
  const onDisk = (sourceOf(running.file)?.lineStarts[running.line - 1] ?? Number.NaN) + running.column - 1;
  if (![onDisk, onDisk + 1].includes(running.offset) && !areStacksMapped(running.script))
    throw new Error('a loader has changed the code, and no source map leads back: try --enable-source-maps');
  return source;
}

/** Returns the edit that makes `text` the snapshot of the call at a frame. Throws if the call cannot be edited. */
export function editFor(
  frame: Frame,
  source: SourceFile,
  { stored, position }: Argument,
  text: string,
): Edit {
  const call = callAt(frame);
  const [previous, argument] = [call.arguments[position - 1], call.arguments[position]];
  const isSpread = call.arguments.some(({ type }) => type === 'SpreadElement');
  if (isSpread || (position > 0 && !previous) || (argument && !isLiteralOf(stored, argument)))
    throw new Error('the snapshot is not written out in this call, as a plain string or template');
  if (!argument && stored !== undefined) throw new Error('the call in the file is not the one that ran');

  const start = argument?.start ?? (previous ? endOf(previous, call, source.text) : call.end - 1);
  const literal = literalOf(text, layoutAt(source, start));
  const code = !argument && previous ? `, ${literal}` : literal;
  return { start, end: argument?.end ?? start, code, isNew: stored === undefined };
}

function callAt(frame: Frame): CallExpression {
  const nodes = nodesAt(frame);
  if (nodes.length === 0) throw new Error('the file cannot be parsed as JavaScript or TypeScript');
  const call = nodes.find((node) => node.type === 'CallExpression');
  // V8 points at the method's name. A position in the subject before it belongs to some other call.
  const isInSubject = call?.callee.type === 'MemberExpression' && nodes.includes(call.callee.object);
  if (!call || isInSubject || !MATCHER.test(nameOf(call.callee) ?? ''))
    throw new Error('the matcher is not called by its name at this place');
  return call;
}

function isLiteralOf(value: string | undefined, node: AnyNode): boolean {
  if (value === undefined) return node.type === 'Identifier' && node.name === 'undefined';
  if (node.type === 'Literal') return node.value === value;
  return (
    node.type === 'TemplateLiteral' && node.expressions.length === 0 && node.quasis[0]?.value.cooked === value
  );
}

/** The end of a call's last argument, with the brackets around it, which are no part of its node. */
function endOf(argument: AnyNode, call: CallExpression, text: string): number {
  const rest = text
    .slice(argument.end, call.end - 1)
    .replace(COMMENT, (comment) => ' '.repeat(comment.length));
  return argument.end + rest.lastIndexOf(')') + 1;
}

function layoutAt(source: SourceFile, offset: number): Layout {
  const { text } = source;
  const indent = /^[ \t]*/.exec(text.slice(offset + 1 - source.positionAt(offset).column, offset))?.[0] ?? '';
  const usesTabs = indent === '' ? text.includes('\n\t') : indent.includes('\t');
  return { indent, step: usesTabs ? '\t' : '  ', lineEnd: /\r?\n/.exec(text)?.[0] ?? '\n' };
}
