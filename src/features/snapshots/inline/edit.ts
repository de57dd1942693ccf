import type { AnyNode, CallExpression } from 'acorn';
import type { Frame } from '../../../stacks/frames.js';
import type { SourceFile } from '../../../stacks/source-files.js';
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
