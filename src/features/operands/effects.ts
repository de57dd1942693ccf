import type { AnyNode } from 'acorn';
import { isFunction, nodesIn } from '../../syntax/tree.js';
import { assertionAt } from '../../syntax/assertion.js';
import { assignedIn, declares } from '../../syntax/bindings.js';
import type { FrameReader } from './frame-reader.js';
import { isLiteral, type Term } from './terms.js';

/** V8 refuses to evaluate these calls for their side effects, but they change no value of the user's. */
const HARMLESS = /^(?:performance\.now|Math\.random)\(\)$/;

/** The kinds of expression that have no side effect of their own, each with the keys of its operands. */
const PARTS: Record<string, string[] | undefined> = {
  Identifier: [],
  BinaryExpression: ['left', 'right'],
  TemplateLiteral: ['expressions'],
  ArrayExpression: ['elements'],
};

/**
 * The offset in the source at which the last possible side effect of a term ends, or -1 if it has none.
 * An expression before that offset may have changed its value since the assertion read it.
 */
export function lastEffectIn(term: Term, reader: FrameReader): number {
  const { node, compiled } = term;
  if (term.isSequence) return node.end;
  if (isLiteral(node) || HARMLESS.test(term.label) || reader.read(term)) return -1;
  const keys =
    node.type === 'UnaryExpression' && node.operator !== 'delete' ? ['argument'] : PARTS[node.type];
  if (!keys || node.type !== compiled.type) return node.end;
  return Math.max(-1, ...keys.flatMap((key) => term.parts(key)).map((part) => lastEffectIn(part, reader)));
}

/** Whether the arguments of the assertion or call at a frame's position may have had a side effect. */
export function hasEffects(reader: FrameReader): boolean {
  const assertion = reader.assertion();
  return (assertion ? [assertion.subject, ...assertion.others] : [])
    .map((term) => (term.node.type === 'AwaitExpression' && term.part('argument')) || term)
    .some((term) => lastEffectIn(term, reader) >= 0);
}

/** Whether the assertion at a position assigns a variable, or may have called a function that does. */
export function mayAssign(nodes: AnyNode[], name: string): boolean {
  const syntax = assertionAt(nodes);
  const suspects = syntax ? [syntax.subject, ...syntax.others] : [];
  const scope = nodes.find((node) => declares(node, name)) ?? nodes.findLast(isFunction);
  suspects.push(...nodesIn(scope).filter((node) => isFunction(node) && !nodes.includes(node)));
  return suspects.flatMap(assignedIn).some((each) => each.name === name);
}
