import type { AnyNode } from 'acorn';
import { nameOf, unwrapped } from './tree.js';

/** V8's message for a use of a field of `undefined` or `null`. */
export const NO_OBJECT =
  /^Cannot (?:read|set) properties of (undefined|null) \((?:reading|setting) '(.*)'\)$/;

/** The expression that gave no object, where `nodes` hold the position of an error with this message. */
export function missingObjectAt(nodes: AnyNode[], message: string): AnyNode | undefined {
  const [, , key] = NO_OBJECT.exec(message) ?? [];
  // V8 points at the name of a field that is read, at the bracket of a computed one, and at the `=` of one that is set.
  const node = nodes.find(({ type }) => type !== 'Identifier');
  const use = node?.type === 'AssignmentExpression' && message.startsWith('Cannot set') ? node.left : node;
  if (key === undefined || use?.type !== 'MemberExpression' || use.optional) return undefined;
  const isAtBracket = use.computed && nodes[0] === node;
  return isAtBracket || nameOf(use) === key ? unwrapped(use.object) : undefined;
}
