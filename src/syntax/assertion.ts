import type { AnyNode } from 'acorn';
import { childrenOf, isCall, nameOf, unwrapped } from './tree.js';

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

/** A chain from its `should`, or else from its first call. The `should` of `chai.should()` is called, and is none. */
export function fromStart(links: AnyNode[]): AnyNode[] {
  const should = links.findLastIndex((link, at) => nameOf(link) === 'should' && !isCall(links[at + 1]));
  return links.slice(should > 0 ? should : Math.max(0, links.findIndex(isCall)));
}

export function assertionAt(nodes: AnyNode[]): AssertionSyntax | undefined {
  const chain = fromStart(chainAt(nodes.filter(({ type }) => type !== 'NewExpression')));
  const calls = chain.filter(isCall);
  const receiver = (chain[0]?.type === 'MemberExpression' && innerLink(chain[0])) || [];
  const [subject, ...others] = [receiver, calls.flatMap((call) => call.arguments)].flat();
  if (!subject || subject.type === 'SpreadElement') return undefined;
  const position = nodes[0]?.start ?? 0;
  const skipped = calls.filter(({ callee }) => 'property' in callee && callee.property.start > position);
  const evaluated = others.filter((node) => !skipped.some((call) => childrenOf(call).includes(node))).length;
  return { subject, others, chain, evaluated, words: chain.map(nameOf).join('.') };
}
