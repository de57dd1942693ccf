import type { AnyNode, CatchClause } from 'acorn';
import type { Frame } from '../../stacks/frames.js';
import { sourceOf } from '../../stacks/source-files.js';
import { nameOf, nodesAt } from '../../stacks/syntax-tree.js';
import { isFunction } from './terms.js';

/** The functions in which Chai and node:assert call code that is meant to throw. */
const EXPECTS_ERROR = /\b(?:assertThrows|getActual|waitForActual)$/;

/** Whether an error that is thrown on this stack will be caught, as by a test that polls. */
export const willBeCaught = (frames: Frame[]): boolean =>
  frames.some((frame) =>
    frame.origin === 'user'
      ? isInTry(frame)
      : frame.origin === 'runner' && EXPECTS_ERROR.test(frame.name ?? ''),
  );

function isInTry(frame: Frame): boolean {
  if (!/\bcatch\s*[({]/.test(sourceOf(frame.file)?.text ?? '')) return false;
  let inner: AnyNode | undefined;
  for (const node of nodesAt(frame)) {
    if (isFunction(node)) break;
    if (node.type === 'TryStatement' && node.block === inner && node.handler && !passesOn(node.handler))
      return true;
    inner = node;
  }
  return false;
}

/** Whether a handler always hands its error on, with `throw error`, `done(error)` or `reject(error)`. */
function passesOn({ param, body }: CatchClause): boolean {
  const isError = (node: AnyNode): boolean => param?.type === 'Identifier' && nameOf(node) === param.name;
  return body.body.some((statement) => {
    if (statement.type === 'ThrowStatement') return isError(statement.argument);
    const call =
      statement.type === 'ReturnStatement'
        ? statement.argument
        : statement.type === 'ExpressionStatement' && statement.expression;
    if (!call || call.type !== 'CallExpression') return false;
    return (
      /^(?:done|reject|next|cb|callback)$/.test(nameOf(call.callee) ?? '') && call.arguments.some(isError)
    );
  });
}
