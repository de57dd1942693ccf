import type { AnyNode } from 'acorn';
import type { Site } from '../platform/site.js';
import { firstUserFrame, framesOf } from '../stacks/frames.js';
import type { Definition } from '../stacks/locate.js';
import { originalFrame } from '../stacks/source-maps.js';
import { sidesOf, usesOf } from './bindings.js';
import { functionOf } from './definitions.js';
import { fileOf, isFunction, nameOf, nodesAt, nodesIn, unwrapped } from './tree.js';

export interface FailureKind {
  /** True for `expect.fail()` and the like, which mark a path that is not to be taken. */
  isUnconditional: boolean;
  /** False for node:assert and `should.fail()`. We see less of those, so they are excused sooner and fail no test. */
  isChain: boolean;
}

/** Only a failed assertion has these fields, so a test that reads one expects such an error. */
const ASSERTION_FIELDS = ['actual', 'expected', 'operator', 'showDiff'];
const ERROR_FIELDS = [...ASSERTION_FIELDS, 'message', 'name', 'stack'];

/** The methods and properties that expect a promise to be rejected. */
const TAKES_REJECTION = /^(?:allSettled|rejects|rejected(?:With)?|isRejected)$/;

/**
 * The `catch` clauses, callbacks and assertions that get an error from a position, in its function or on the promise of
 * which that function is a `then`. `isRejection` says that the error comes out of a promise there.
 */
export function handlersAt(nodes: AnyNode[], isRejection = false): AnyNode[] {
  const handlers: AnyNode[] = [];
  let [isInFrame, isAwaited] = [true, false];
  for (const [index, node] of nodes.entries()) {
    const [inner, outer] = [nodes[index - 1], nodes[index + 1]];
    isAwaited ||= node.type === 'AwaitExpression';
    if (isFunction(node)) {
      if (!isInFrame || outer?.type !== 'CallExpression' || nameOf(outer.callee) !== 'then') break;
      [isRejection, isInFrame] = [true, false];
    } else if (node.type === 'TryStatement') {
      if ((isInFrame || isAwaited) && node.block === inner && node.handler) handlers.push(node.handler);
    } else if (isRejection && !isFunction(inner))
      handlers.push(...handlersOfPromise(node.type === 'AwaitExpression' ? node.argument : node));
  }
  return handlers;
}

function handlersOfPromise(node: AnyNode): AnyNode[] {
  if (node.type !== 'CallExpression') return takesRejection(node) ? [node] : [];
  const name = nameOf(node.callee);
  const handler = name === 'catch' ? node.arguments[0] : name === 'then' && node.arguments[1];
  return handler ? [handler] : handlersOfPromise(node.callee);
}

const takesRejection = (node: AnyNode): boolean => TAKES_REJECTION.test(nameOf(node) ?? '');

/** Whether the source of a test shows that it meant to catch an assertion's error, which never reached Mocha. */
export function isCaughtOnPurpose(site: Site, kind: FailureKind, test: Definition): boolean {
  const root = functionOf(test);
  if (!root) return !kind.isChain;
  const stack = framesOf(site)
    .filter(({ origin }) => origin === 'user')
    .map((frame) => [originalFrame(frame), frame].find(({ file, line }) => file === fileOf(root) && line))
    .map((frame) => (frame ? nodesAt(frame) : []));
  // For each frame in the test, the nodes between its statement and the test's function.
  const paths = stack.map((nodes) => nodes.slice(0, Math.max(0, nodes.indexOf(root))));
  const uses = usesOfErrors(root, paths.flat());
  const fields = uses.flatMap(fieldsReadBy);
  // The message of a `fail()` may pass a check that was meant for another error.
  if (kind.isChain)
    return fields.some((field) => (kind.isUnconditional ? ASSERTION_FIELDS : ERROR_FIELDS).includes(field));
  // Of any other failure we are sure only where a call in the spec threw it, and a handler in the test drops it.
  const maker = stack[0]?.find(({ type }) => type === 'CallExpression' || type === 'NewExpression');
  const isDropped = paths.flatMap((path) => handlersAt(path)).some((each) => !takesRejection(each));
  if (maker?.type !== 'CallExpression' || !isDropped) return true;
  if (uses.some(({ type }) => type === 'ThrowStatement')) return true;
  if (kind.isUnconditional) return fields.some((field) => field !== 'should');
  return uses.length > 0 || paths.flat().some(({ type }) => /^(?:For|While|DoWhile)/.test(type));
}

export function isSameLine(one: unknown, other: unknown): boolean {
  const [a, b] = [firstUserFrame(one), firstUserFrame(other)];
  return a !== undefined && a.file === b?.file && a.line === b.line;
}

/** The nodes that use a variable which may hold the error. A pattern stands for itself. */
function usesOfErrors(test: AnyNode, path: AnyNode[]): AnyNode[] {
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
    for (const [user, ...outer] of usesOf(holder)) {
      if (!user || [user, ...outer].some(isPrinting)) continue;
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
