import type { AnyNode } from 'acorn';
import type { Site } from '../platform/site.js';
import type { Definition } from '../stacks/locate.js';
import { chainAt, fromStart, linksOf } from './assertion.js';
import { functionOf } from './definitions.js';
import { importsOf } from './imports.js';
import {
  isCall,
  isFunction,
  nameOf,
  nodesAtSite,
  nodesIn,
  siteOfNode,
  syntaxTreeOf,
  unwrapped,
} from './tree.js';

/** Whether a chain has a call after its `expect(a)` or `should`. */
const hasCall = (links: AnyNode[]): boolean => fromStart(links).slice(1).some(isCall);

/** Whether the chain at a site ends without a call. False if a matcher is called, even if its arguments threw. */
export function endsWithoutCall(site: unknown): boolean {
  const nodes = nodesAtSite(site);
  // A `new Assertion()` that is returned or stored belongs to a plugin, which may finish it elsewhere.
  const isKept = nodes[0]?.type === 'NewExpression' && /^(?:Return|Variable)/.test(nodes[1]?.type ?? '');
  return nodes.length > 1 && !isKept && !hasCall(chainAt(nodes));
}

/** Judges a chain by its last name, and by whether a link before that is called. */
type Dangles = (lastWord: string, hasCall: boolean) => unknown;

/** Only a statement, or a test such as `() => expect(a)`, drops its chain. Any other may be finished elsewhere. */
function danglingIn(root: AnyNode | undefined, dangles: Dangles): Site[] {
  const values = nodesIn(root).flatMap((node) =>
    node.type === 'ExpressionStatement' ? node.expression : [],
  );
  return [...values, ...(isFunction(root) ? [root.body] : [])].map(unwrapped).flatMap((value) => {
    const links = linksOf(value.type === 'AwaitExpression' ? unwrapped(value.argument) : value);
    const start = links.findLast((link) => nameOf(link) === 'expect' || nameOf(link) === 'should');
    const word = nameOf(links.at(-1)) ?? (hasCall(links) ? undefined : 'to');
    if (!start || links.length < 2 || !word || !dangles(word, hasCall(links))) return [];
    return siteOfNode('property' in start ? start.property : start);
  });
}

/** Finds the dangling chains in a test. If it has none, returns the first in its imports or elsewhere in its spec. */
export function findUncalled(test: Definition, dangles: Dangles): Site[] {
  const [own, spec] = [danglingIn(functionOf(test), dangles), test.file ?? ''];
  if (own.length > 0) return own;
  return [...importsOf(spec), spec].flatMap((file) => danglingIn(syntaxTreeOf(file), dangles)).slice(0, 1);
}
