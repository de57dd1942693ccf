import type { AnyNode } from 'acorn';
import type { Frame } from '../../stacks/frames.js';
import { sourceOf } from '../../stacks/source-files.js';
import { usesOf } from '../../syntax/bindings.js';
import { handlersAt } from '../../syntax/caught.js';
import { isFunction, nameOf, nodesAt } from '../../syntax/tree.js';

/** The functions in which Chai and node:assert call code that is meant to throw. */
const EXPECTS_ERROR = /\b(?:assertThrows|getActual|waitForActual)$/;

/** A file that does not match this catches nothing, so we need not parse it. */
const MAY_CATCH = /\bcatch\s*[({]|\.then\(|allSettled|[rR]eject(?:s|ed)/;
/** The callbacks that report an error which they are given. */
const REPORTS_ERROR = /^(?:done|reject|next|cb|callback)$/;

/**
 * Whether an error that is thrown on this stack may be caught: by the test, or by a package that has called the test's
 * code, as one that polls does. This works across `await`, since V8 lists the awaiting callers in the stack too.
 */
export function willBeCaught(frames: Frame[]): boolean {
  // This needs no parser, so it comes first.
  if (frames.some(({ origin, name }) => origin === 'runner' && EXPECTS_ERROR.test(name ?? ''))) return true;
  // The frames before the user's first are the assertion's own.
  const callers = frames.slice(
    Math.max(
      0,
      frames.findIndex(({ origin }) => origin === 'user'),
    ),
  );
  if (callers[0]?.origin === 'user' && isNeverThrown(callers[0])) return true;
  return callers.some((frame, index) => frame.origin !== 'runner' && catchesAt(frame, callers[index - 1]));
}

/** Whether a frame makes an error only to read its fields, as a test does that wants Node's wording of a message. */
function isNeverThrown(frame: Frame): boolean {
  if (
    !sourceOf(frame.file)
      ?.line(frame.line ?? 0)
      ?.startsWith('new', (frame.column ?? 1) - 1)
  )
    return false;
  const [node, parent] = nodesAt(frame);
  if (node?.type !== 'NewExpression') return false;
  const users = parent?.type === 'VariableDeclarator' ? usesOf(parent.id).map(([user]) => user) : [parent];
  return users.every((user) => user?.type === 'MemberExpression');
}

/** `callee` is the frame that the error comes from, unless it comes from an assertion in this frame. */
function catchesAt(frame: Frame, callee: Frame | undefined): boolean {
  if (!MAY_CATCH.test(sourceOf(frame.file)?.text ?? '')) return false;
  // The error is a rejection once it has left an async function, or a callback of `then`.
  const isRejection = callee !== undefined && (frame.name?.startsWith('async ') !== false || isAsync(callee));
  return handlersAt(nodesAt(frame), isRejection).some((handler) => !passesOn(handler));
}

function isAsync(frame: Frame): boolean {
  const node = frame.origin === 'user' ? nodesAt(frame).find(isFunction) : undefined;
  return node !== undefined && 'async' in node && node.async;
}

/** Whether a handler always hands its error on, with `throw error`, `done(error)` or `reject(error)`. */
function passesOn(handler: AnyNode): boolean {
  if (handler.type !== 'CatchClause' && !('params' in handler))
    return REPORTS_ERROR.test(nameOf(handler) ?? '');
  const { body } = handler;
  const param = handler.type === 'CatchClause' ? handler.param : handler.params[0];
  const isError = (node: AnyNode): boolean => param?.type === 'Identifier' && nameOf(node) === param.name;
  const handsOn = (node: AnyNode | null | undefined): boolean => {
    if (node?.type === 'ThrowStatement') return isError(node.argument);
    if (node?.type === 'ReturnStatement') return handsOn(node.argument);
    if (node?.type === 'ExpressionStatement') return handsOn(node.expression);
    return (
      node?.type === 'CallExpression' &&
      REPORTS_ERROR.test(nameOf(node.callee) ?? '') &&
      node.arguments.some(isError)
    );
  };
  return body.type === 'BlockStatement' ? body.body.some(handsOn) : handsOn(body);
}
