import type { AnyNode } from 'acorn';
import type { Site } from '../platform/site.js';
import { definitionFrame, locate, type Definition } from '../stacks/locate.js';
import { perFile } from '../stacks/source-files.js';
import { chainAt, linksOf, shouldIn } from './assertion.js';
import { importsOf } from './imports.js';
import { readableFrame, standsIn } from './statements.js';
import { isFunction, nameOf, nodesAt, nodesIn, siteOfNode, syntaxTreeOf, unwrapped } from './tree.js';

/** Whether a chain has a call after its `expect(a)` or `should`. */
function hasCall(links: AnyNode[]): boolean {
  const start = shouldIn(links) > 0 ? shouldIn(links) : links.findIndex((link) => 'callee' in link);
  return links.slice(start + 1).some(({ type }) => type === 'CallExpression');
}

/** Whether the chain at a site ends without a call. False if a matcher is called, even if its arguments threw. */
export function endsWithoutCall(site: unknown): boolean {
  const frame = readableFrame(site);
  const nodes = frame ? nodesAt(frame) : [];
  // A `new Assertion()` that is returned or stored belongs to a plugin, which may finish it elsewhere.
  const isKept = nodes[0]?.type === 'NewExpression' && /^(?:Return|Variable)/.test(nodes[1]?.type ?? '');
  return nodes.length > 1 && !isKept && !hasCall(chainAt(nodes));
}

/** The value that a statement throws away, or that a test such as `it('a', () => expect(a))` gives to Mocha. */
function droppedBy(node: AnyNode): AnyNode | undefined {
  if (node.type === 'ExpressionStatement') return unwrapped(node.expression);
  const [title, test] = node.type === 'CallExpression' ? node.arguments : [];
  return title?.type.endsWith('Literal') && isFunction(test) ? unwrapped(test.body) : undefined;
}

/** The chains in a file that end without a call. One that is stored or returned may be finished elsewhere. */
const uncalledIn = perFile((file) =>
  nodesIn(syntaxTreeOf(file)).flatMap((node) => {
    const dropped = droppedBy(node);
    const links = linksOf(dropped?.type === 'AwaitExpression' ? unwrapped(dropped.argument) : dropped);
    const start = links.findLast((link) => nameOf(link) === 'expect' || nameOf(link) === 'should');
    const word = nameOf(links.at(-1));
    if (!start || links.length < 2 || (hasCall(links) && !word)) return [];
    return {
      name: 'property' in start ? start.property : start,
      word: word ?? 'to',
      hasCall: hasCall(links),
    };
  }),
);

/** Finds the dangling chains in a test. If it has none, returns the first in its imports or elsewhere in its spec. */
export function findUncalled(
  test: Definition,
  dangles: (lastWord: string, hasCall: boolean) => unknown,
): Site[] {
  const { file = '', body = '' } = test;
  const start = definitionFrame(test)?.line ?? 0;
  const danglingIn = (path: string): Site[] =>
    uncalledIn(path).flatMap((each) => (dangles(each.word, each.hasCall) ? siteOfNode(path, each.name) : []));
  const inSpec = danglingIn(file);
  const own = inSpec.filter((site) => (locate(site)?.line ?? 0) >= start && standsIn(site, body));
  return own.length > 0 ? own : [...importsOf(file).flatMap(danglingIn), ...inSpec].slice(0, 1);
}
