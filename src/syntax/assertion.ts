import type { AnyNode } from 'acorn';
import { nameOf, unwrapped } from './tree.js';

/** An assertion in the source: `expect(subject).to.equal(other)`, `subject.should.equal(other)`, `equal(subject, other)`. */
export interface AssertionSyntax {
  subject: AnyNode;
  /** The other arguments of the chain. */
  others: AnyNode[];
  /** How many of `others` were evaluated. The arguments of the links after the failing one were not. */
  evaluated: number;
  /** The names in the chain from `should` or its first call on, joined by dots. A compiler does not rename them. */
  words: string;
  /** The links that have those names. */
  chain: AnyNode[];
}

/** The link of a chain that comes before `node`. */
function innerLink(node: AnyNode): AnyNode | undefined {
  if (node.type === 'MemberExpression') return unwrapped(node.object);
  return node.type === 'CallExpression' ? unwrapped(node.callee) : undefined;
}

/** Reads the assertion that holds a position. `nodes` are those at the position, from the innermost outwards. */
export function assertionAt(nodes: AnyNode[]): AssertionSyntax | undefined {
  let end = nodes.find((node) => innerLink(node) !== undefined);
  // A source map may point at an earlier link than the one that failed, so we read the whole chain.
  for (const node of nodes) if (end && innerLink(node) === end) end = node;
  const links: AnyNode[] = [];
  for (let link = end; link; link = innerLink(link)) links.unshift(link);

  const should = links.findLastIndex((link) => link.type === 'MemberExpression' && nameOf(link) === 'should');
  const firstCall = links.findIndex(({ type }) => type === 'CallExpression');
  const chain = links.slice(should > 0 ? should : Math.max(0, firstCall));
  const args = chain.flatMap((link): AnyNode[] => (link.type === 'CallExpression' ? link.arguments : []));
  const [subject, ...others] = should > 0 ? [...links.slice(should - 1, should), ...args] : args;
  if (!subject || subject.type === 'SpreadElement') return undefined;
  const position = nodes[0]?.start ?? 0;
  const skipped = chain.flatMap((link): AnyNode[] =>
    link.type === 'CallExpression' &&
    link.callee.type === 'MemberExpression' &&
    link.callee.property.start > position
      ? link.arguments
      : [],
  );
  return {
    subject,
    others,
    chain,
    evaluated: others.filter((node) => !skipped.includes(node)).length,
    words: chain.map(nameOf).join('.'),
  };
}
