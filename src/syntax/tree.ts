import type { AnyNode, CallExpression, ChainExpression, Options } from 'acorn';
import { libraries } from '../platform/libraries.js';
import { setOf } from '../platform/originals.js';
import type { Site } from '../platform/site.js';
import { firstUserFrame, siteAt, type Frame } from '../stacks/frames.js';
import { sourceOf, weaklyPerFile } from '../stacks/source-files.js';
import { executedFrame } from '../stacks/source-maps.js';

/** Accepts modules and CommonJS scripts alike. */
const OPTIONS: Options = {
  ecmaVersion: 'latest',
  allowReturnOutsideFunction: true,
  allowAwaitOutsideFunction: true,
};

/** The parser puts this on each node. So a tree stays in memory, and stays the same, while any of its nodes is in use. */
type Tree = { file: string; root?: AnyNode };

const treeOf = weaklyPerFile((file): Tree => {
  const tree = { file };
  return Object.assign(tree, { root: parse(tree) });
});

/** The syntax tree of a JavaScript or TypeScript file, or undefined if it cannot be read or parsed. */
export const syntaxTreeOf = (file: string): AnyNode | undefined => treeOf(file).root;

function parse(tree: Tree): AnyNode | undefined {
  const text = sourceOf(tree.file)?.text;
  if (text === undefined) return undefined;
  const { Parser } = libraries.acorn();
  const extended = (jsx: boolean): typeof Parser =>
    Parser.extend(libraries.acornTypeScript().tsPlugin({ jsx }));
  // A loader may allow JSX or types in a .js file, so the extended parser is the last resort there too.
  const parsers = /\.[cm]?ts$/.test(tree.file)
    ? [() => extended(false)]
    : [() => Parser, () => extended(true)];
  for (const parser of parsers) {
    for (const sourceType of ['module', 'script'] as const) {
      try {
        return parser().parse(text, { ...OPTIONS, sourceType, directSourceFile: tree as unknown as string });
      } catch {
        // Try the next source type or parser.
      }
    }
  }
  return undefined;
}

/** The file that a node stands in. */
export const fileOf = (node: AnyNode): string => (node as AnyNode & { sourceFile: Tree }).sourceFile.file;

/** Caches what is computed from a node. */
export function perNode<Result>(compute: (node: AnyNode) => Result): (node: AnyNode) => Result {
  const cache = new WeakMap<AnyNode, Result>();
  return (node) => cache.get(node) ?? (cache.set(node, compute(node)).get(node) as Result);
}

/** Lists a node's children in source order. It scans all fields, so TypeScript's nodes need no special cases. */
function listChildren(node: AnyNode): AnyNode[] {
  const children: AnyNode[] = [];
  for (const field of Object.values(node) as unknown[]) {
    if (Array.isArray(field)) {
      for (const each of field) if (isNode(each)) children.push(each);
    } else if (isNode(field)) children.push(field);
  }
  return children.length < 2 ? children : children.sort((one, other) => one.start - other.start);
}

export const childrenOf = perNode(listChildren);

const isNode = (field: unknown): field is AnyNode =>
  typeof field === 'object' && field !== null && typeof (field as AnyNode).type === 'string';

export const isCall = (node: AnyNode | undefined): node is CallExpression => node?.type === 'CallExpression';

const FUNCTIONS = setOf('ArrowFunctionExpression FunctionExpression FunctionDeclaration');

export const isFunction = (node: AnyNode | null | undefined): node is Extract<AnyNode, { params: unknown }> =>
  FUNCTIONS[node?.type ?? ''] === true;

/** The nodes that hold a frame's position, from the innermost outwards. */
export function nodesAt({ file, line = 1, column = 1 }: Frame): AnyNode[] {
  const offset = (sourceOf(file)?.lineStarts[line - 1] ?? Number.NaN) + column - 1;
  return nodesAround(file, offset, offset + 1);
}

/** A node and the nodes around it, from the innermost outwards. */
export const ancestorsOf = (node: AnyNode): AnyNode[] => nodesAround(fileOf(node), node.start, node.end);

function nodesAround(file: string, start: number, end: number): AnyNode[] {
  const nodes: AnyNode[] = [];
  const holds = (node: AnyNode): boolean => node.start <= start && end <= node.end;
  for (let node = syntaxTreeOf(file); node; node = childrenOf(node).find(holds)) nodes.unshift(node);
  return nodes;
}

/** The nodes at the first user frame of a site, in the code that ran. */
export function nodesAtSite(site: unknown): AnyNode[] {
  const called = firstUserFrame(site);
  const frame = called && executedFrame(called);
  return frame ? nodesAt(frame) : [];
}

export const siteOfNode = (node: AnyNode): Site =>
  siteAt({ file: fileOf(node), ...sourceOf(fileOf(node))?.positionAt(node.start) });

/** A node and all below it, in the order of the source. */
export const nodesIn = (root: AnyNode | undefined): AnyNode[] => (root ? listed(root) : []);

const listed = perNode((root) => collect([], root));

/** Does not use `childrenOf`, since a cached list for each node of a file takes more memory than its tree. */
function collect(nodes: AnyNode[], node: AnyNode): AnyNode[] {
  nodes.push(node);
  for (const child of listChildren(node)) collect(nodes, child);
  return nodes;
}

const WRAPPERS = setOf(`ChainExpression TSNonNullExpression TSAsExpression TSSatisfiesExpression
  TSInstantiationExpression TSTypeAssertion`);

/** Whether a node only wraps the expression in it: `a?.b` as a whole, or TypeScript's `a!`, `a as T` and the like. */
export const isWrapper = ({ type }: AnyNode): boolean => WRAPPERS[type] === true;

/** The expression that gives a node its value: without wrappers, and without the `(0, …)` of a compiled import. */
export function unwrapped(node: AnyNode): AnyNode {
  if (node.type === 'SequenceExpression') return unwrapped(node.expressions.at(-1) as AnyNode);
  return isWrapper(node) ? unwrapped((node as ChainExpression).expression) : node;
}

/** The name of an identifier, or the last name of `a.b.c`. */
export function nameOf(outer: AnyNode | undefined): string | undefined {
  const node = outer && unwrapped(outer);
  if (node?.type === 'MemberExpression') return node.computed ? undefined : nameOf(node.property);
  return node?.type === 'Identifier' ? node.name : undefined;
}
