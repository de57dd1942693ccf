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

/** The links of the chain that ends at a node, from the first on. */
export const linksOf = (end: AnyNode | undefined): AnyNode[] =>
  end ? [...linksOf(innerLink(end)), end] : [];

/** The links of the chain that holds a position. `nodes` are those at the position, from the innermost outwards. */
export function chainAt(nodes: AnyNode[]): AnyNode[] {
  let end = nodes.find((node) => innerLink(node) !== undefined || node.type === 'NewExpression');
  // A source map may point at an earlier link than the one that failed, so we read the whole chain.
  for (const node of nodes) if (end && innerLink(node) === end) end = node;
  return linksOf(end);
}

/** The index of the `should` in `a.should.equal(b)`. That of `chai.should()` is called, and has no subject. */
export const shouldIn = (links: AnyNode[]): number =>
  links.findLastIndex((link, at) => nameOf(link) === 'should' && links[at + 1]?.type !== 'CallExpression');

export function assertionAt(nodes: AnyNode[]): AssertionSyntax | undefined {
  const links = chainAt(nodes.filter(({ type }) => type !== 'NewExpression'));
  const should = shouldIn(links);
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
