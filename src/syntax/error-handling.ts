import type { AnyNode } from 'acorn';
import type { Site } from '../platform/site.js';
import { framesOf } from '../stacks/frames.js';
import type { Definition } from '../stacks/locate.js';
import { originalFrame } from '../stacks/source-maps.js';
import { referencesTo, sidesOf } from './bindings.js';
import { functionOf } from './definitions.js';
import { isFunction, isWrapper, nameOf, nodesAt, nodesIn, unwrapped } from './tree.js';

/** What the source of a test shows of an assertion's error that never reached Mocha. */
interface Handling {
  /** The fields that the test reads of an error that it got hold of, other than to print them. */
  fields: string[];
  /** Whether the test passes such an error to a call, or compares it. */
  isUsed: boolean;
  /** Whether an assertion of the spec failed right in a `try` or a promise chain of the test, which drops the error. */
  isDropped: boolean;
  isInLoop: boolean;
}

export function handlingOf(site: Site, test: Definition): Handling {
  const root = functionOf(test);
  if (!root) return { fields: [], isUsed: false, isDropped: false, isInLoop: false };
  const { file } = root;
  const stack = framesOf(site)
    .filter(({ origin }) => origin === 'user')
    .map((frame) => [originalFrame(frame), frame].find((each) => each.file === file && each.line))
    .map((frame) => (frame ? nodesAt(frame) : []));
  // For each frame in the test, the nodes between its statement and the test's function.
  const paths = stack.map((nodes) => nodes.slice(0, Math.max(0, nodes.indexOf(root.node))));
  const path = paths.flat();
  const uses = usesOfErrors(file, root.node, path);
  const maker = stack[0]?.find(({ type }) => type === 'CallExpression' || type === 'NewExpression');
  const isRethrown = uses.some(({ type }) => type === 'ThrowStatement');
  return {
    fields: uses.flatMap(fieldsReadBy),
    isUsed: uses.length > 0,
    isDropped: maker?.type === 'CallExpression' && paths.some(isCaught) && !isRethrown,
    isInLoop: path.some(({ type }) => /^(?:For|While|DoWhile)/.test(type)),
  };
}

/** Whether the nearest thing around a statement is a `try`, or a `.then()` whose chain goes on. */
function isCaught(path: AnyNode[]): boolean {
  const at = path.findIndex((node) => isFunction(node) || (node.type === 'TryStatement' && node.handler));
  const [nearest, call, next] = at < 0 ? [] : path.slice(at);
  const isChained = call?.type === 'CallExpression' && nameOf(call.callee) === 'then';
  return nearest?.type === 'TryStatement' || (isChained && next?.type === 'MemberExpression');
}

/** The nodes that use a variable which may hold the error. A pattern stands for itself. */
function usesOfErrors(file: string, test: AnyNode, path: AnyNode[]): AnyNode[] {
  const holders = nodesIn(test).flatMap((node): AnyNode[] => {
    if (node.type === 'CatchClause') return node.param ? [node.param] : [];
    // A callback that did not fail itself may be given the error.
    if (isFunction(node)) return node === test || path.includes(node) ? [] : node.params.slice(0, 1);
    // So may the result of the call in which it failed.
    const [target, value] = sidesOf(node);
    const isResult = value && /^(?:Call|Await)/.test(unwrapped(value).type);
    return target && isResult && (path.length === 0 || path.includes(node)) ? [target] : [];
  });
  const uses: AnyNode[] = [];
  const seen = new Set(holders);
  for (const holder of seen) {
    if (holder.type === 'ObjectPattern') uses.push(holder);
    for (const [node, ...outer] of referencesTo(file, nameOf(holder) ?? '', holder) ?? []) {
      const user = outer.find((each) => !isWrapper(each));
      if (!user || node === holder || outer.some(isPrinting)) continue;
      // A handler may keep the error in a variable, for the lines after it.
      const [keeper] = sidesOf(user);
      if (keeper) seen.add(keeper);
      else uses.push(user);
    }
  }
  return uses;
}

const isPrinting = (node: AnyNode): boolean =>
  'callee' in node && 'object' in node.callee && nameOf(node.callee.object) === 'console';

function fieldsReadBy(use: AnyNode): string[] {
  if (use.type === 'ObjectPattern')
    return use.properties.flatMap((each) => ('key' in each && nameOf(each.key)) || []);
  // Any error is an Error, so only another class says something of this one.
  if (use.type === 'BinaryExpression' && use.operator === 'instanceof')
    return nameOf(use.right) === 'Error' ? [] : ['name'];
  return use.type === 'MemberExpression' ? [nameOf(use) ?? ''] : [];
}
