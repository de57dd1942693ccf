import type { AnyNode } from 'acorn';
import { declaredAt, originsOf, pathOfChain, type Origin } from './declared.js';
import { childrenOf, isFunction, nameOf, unwrapped } from './tree.js';

const isAsync = (node: AnyNode | undefined): boolean => isFunction(node) && node.async && !node.generator;

/** Whether a node calls a function that the source declares as `async`. */
export function callsAsync(file: string, node: AnyNode | undefined): boolean {
  if (node?.type !== 'CallExpression') return false;
  const callee = unwrapped(node.callee);
  const name = nameOf(callee);
  if (name === undefined) return isAsync(callee);
  // In `a.b.save()`, the origin is `a`, whose own `save` is not what is called.
  const isMethodOfOrigin = callee.type === 'MemberExpression' && pathOfChain(callee).names.length <= 2;
  return originsOf(file, callee).every((origin) =>
    isAsync(functionNamed(origin, name) ?? (isMethodOfOrigin ? methodOf(origin, name) : undefined)),
  );
}

/** The origin's function, if it has this name. The origin of `(await open()).read` is `open`, which is not called. */
function functionNamed(origin: Origin, name: string): AnyNode | undefined {
  if (origin.kind !== 'code' || !isFunction(origin.node)) return undefined;
  const { file, node } = origin;
  const declared = [name, `.${name}`].flatMap((each) => declaredAt(file, each, node));
  return declared.some(({ value }) => value === node) ? node : undefined;
}

/** A method of an object literal, of a class, or of the class that an object was made from. */
function methodOf(origin: Origin | undefined, name: string): AnyNode | undefined {
  if (origin?.kind !== 'code') return undefined;
  const { file, node } = origin;
  const [maker] = node.type === 'NewExpression' ? originsOf(file, node.callee) : [origin];
  if (maker?.kind !== 'code') return undefined;
  const holder = maker.node;
  const members = childrenOf(
    holder.type === 'ClassDeclaration' || holder.type === 'ClassExpression' ? holder.body : holder,
  );
  for (const member of members)
    if ((member.type === 'Property' || member.type === 'MethodDefinition') && nameOf(member.key) === name)
      return member.value;
  return undefined;
}
