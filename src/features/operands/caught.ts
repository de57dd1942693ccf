import type { AnyNode, CatchClause } from 'acorn';
import type { Frame } from '../../stacks/frames.js';
import { sourceOf } from '../../stacks/source-files.js';
import { nameOf, nodesAt } from '../../stacks/syntax-tree.js';
import { isFunction } from './terms.js';

/** The functions in which Chai and node:assert call code that is meant to throw. */
const EXPECTS_ERROR = /\b(?:assertThrows|getActual|waitForActual)$/;

/** The methods and properties that handle the rejection of an awaited promise. */
const TAKES_REJECTION = /^(?:catch|allSettled|rejects|rejected(?:With)?|isRejected)$/;
/** A file that does not match this catches nothing, so we need not parse it. */
const MAY_CATCH = /\bcatch\s*[({]|allSettled|[rR]eject(?:s|ed)/;

/**
 * Whether an error that is thrown on this stack will be caught, as by a test that polls.
 * This works across `await`, since V8 lists the awaiting callers in the stack too.
 */
export const willBeCaught = (frames: Frame[]): boolean =>
  frames.some((frame) =>
    frame.origin === 'user'
      ? catchesAt(frame)
      : frame.origin === 'runner' && EXPECTS_ERROR.test(frame.name ?? ''),
  );

function catchesAt(frame: Frame): boolean {
  if (!MAY_CATCH.test(sourceOf(frame.file)?.text ?? '')) return false;
  // In a frame that is still running, the failure may come from the awaited assertion itself.
  const isAwaiting = frame.name?.startsWith('async ') ?? true;
  let inner: AnyNode | undefined;
  for (const node of nodesAt(frame)) {
    if (isFunction(node)) break;
    if (node.type === 'TryStatement' && node.block === inner && node.handler && !passesOn(node.handler))
      return true;
    if (isAwaiting && node.type === 'AwaitExpression' && handlesRejection(node.argument)) return true;
    inner = node;
  }
  return false;
}

function handlesRejection(node: AnyNode): boolean {
  if (node.type === 'CallExpression') return handlesRejection(node.callee);
  return node.type === 'MemberExpression' && TAKES_REJECTION.test(nameOf(node) ?? '');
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
