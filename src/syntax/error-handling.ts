import type { AnyNode } from 'acorn';
import { isBareAssert } from './checking-calls.js';
import { originsOf, pathOfChain } from './declared.js';
import { functionOf } from './definitions.js';
import type { Definition } from '../stacks/locate.js';
import { readableFrame, standsIn } from './statements.js';
import { childrenOf, isFunction, nameOf, nodesAt } from './tree.js';

/** What the source of a test shows of an assertion's error that never reached Mocha. */
export interface Handling {
  /** Whether the test made the error with `new`. No assertion failed then. */
  isMadeByHand: boolean;
  /** Whether the test reads a field of an error that it catches, or names the class AssertionError. */
  isExamined: boolean;
  /** Whether a bare `assert(x)` of Node's follows the place of the error. */
  isBareAssertNext: boolean;
}

/** Undefined if the error does not come from the test's own function, or if we cannot read that. */
export function handlingOf(error: object, test: Definition): Handling | undefined {
  const { file = '', body = '' } = test;
  const frame = readableFrame(error);
  const root = standsIn(error, body) ? functionOf(test) : undefined;
  const source = frame && nodesAt(frame).find(({ type }) => /^(?:Call|New)Expression$/.test(type));
  if (!root || !source) return undefined;
  const nodes = nodesWithoutLogging(root);
  return {
    isMadeByHand: source.type === 'NewExpression',
    isExamined: readsCaughtError(nodes) || nodes.some((node) => nameOf(node) === 'AssertionError'),
    isBareAssertNext: nodes.some(
      (node) =>
        node.type === 'CallExpression' &&
        node.start >= source.end &&
        originsOf(file, node.callee).some(isBareAssert),
    ),
  };
}

/** A test that only prints an error has not examined it. */
const nodesWithoutLogging = (node: AnyNode): AnyNode[] =>
  node.type === 'CallExpression' && pathOfChain(node.callee).names[0] === 'console'
    ? []
    : [node, ...childrenOf(node).flatMap(nodesWithoutLogging)];

function readsCaughtError(nodes: AnyNode[]): boolean {
  const parameters = nodes.flatMap((node) => errorParameterOf(node) ?? []);
  if (parameters.some(({ type }) => type === 'ObjectPattern')) return true;
  const names = new Set(parameters.map(nameOf));
  const isError = (node: AnyNode): boolean => node.type === 'Identifier' && names.has(node.name);
  // A handler may keep the error in a variable, for the lines after it.
  for (const node of nodes)
    if (node.type === 'AssignmentExpression' && isError(node.right)) names.add(nameOf(node.left));
  // `error.should` starts an assertion, and is no field.
  return nodes.some(
    (node) => node.type === 'MemberExpression' && isError(node.object) && nameOf(node) !== 'should',
  );
}

/** The `error` of `catch (error)`, `.catch((error) => …)` or `.then(…, (error) => …)`. */
function errorParameterOf(node: AnyNode): AnyNode | null | undefined {
  if (node.type === 'CatchClause') return node.param;
  if (node.type !== 'CallExpression') return undefined;
  const [method, [first, second]] = [nameOf(node.callee), node.arguments];
  const handler = method === 'catch' ? first : method === 'then' ? second : undefined;
  return isFunction(handler) ? handler.params[0] : undefined;
}
