import type { AnyNode, ForInStatement, ForOfStatement, Identifier, VariableDeclarator } from 'acorn';
import { ancestorsOf, childrenOf, isFunction, isWrapper, nameOf, nodesIn, perNode } from './tree.js';

/** The variables that a pattern, a declaration or an import binds. */
export function boundBy(node: AnyNode | null | undefined): Identifier[] {
  switch (node?.type) {
    case 'Identifier':
      return [node];
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id }) => boundBy(id));
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return boundBy(node.id);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return node.declaration?.type.endsWith('Declaration') ? boundBy(node.declaration) : [];
    case 'ImportDeclaration':
      return node.specifiers.map(({ local }) => local);
    case 'ArrayPattern':
      return node.elements.flatMap(boundBy);
    case 'ObjectPattern':
      return node.properties.flatMap((each) => boundBy(each.type === 'Property' ? each.value : each));
    case 'AssignmentPattern':
      return boundBy(node.left);
    case 'RestElement':
      return boundBy(node.argument);
    default:
      return [];
  }
}

export const parametersOf = (node: AnyNode): Identifier[] =>
  'params' in node ? node.params.flatMap(boundBy) : node.type === 'CatchClause' ? boundBy(node.param) : [];

/** The variables that a block, a loop or a function declares directly. */
export const declaredBy = perNode((node): Identifier[] => [
  ...parametersOf(node),
  ...(node.type === 'SwitchStatement' ? node.cases.flatMap(({ consequent }) => consequent) : childrenOf(node))
    .filter(({ type }) => type.endsWith('Declaration'))
    .flatMap(boundBy),
]);

export const declares = (node: AnyNode, name: string): boolean =>
  declaredBy(node).some((each) => each.name === name);

/** Each `name = value` of the `const`, `let` and `var` statements directly in a block. */
export const declaratorsIn = (block: AnyNode): VariableDeclarator[] =>
  childrenOf(block).flatMap((node) => (node.type === 'VariableDeclaration' ? node.declarations : []));

/** `for (x of list)` assigns a variable that was declared elsewhere. */
const isLoopOverVariable = (node: AnyNode): node is ForOfStatement | ForInStatement =>
  (node.type === 'ForOfStatement' || node.type === 'ForInStatement') &&
  node.left.type !== 'VariableDeclaration';

/** The variables that are assigned anywhere below a node. An import counts, since its module may assign it. */
export const assignedIn = (root: AnyNode | undefined): Identifier[] =>
  nodesIn(root).flatMap((node) => {
    if (node.type === 'AssignmentExpression' || isLoopOverVariable(node)) return boundBy(node.left);
    if (node.type === 'UpdateExpression') return boundBy(node.argument);
    return node.type === 'ImportDeclaration' ? boundBy(node) : [];
  });

/** The names of the variables that an expression reads from the code around it. */
export function namesIn(node: AnyNode): string[] {
  if (node.type === 'Identifier') return node.name === 'undefined' ? [] : [node.name];
  const parts = node.type === 'MetaProperty' ? [] : childrenOf(node).filter((child) => !isKey(child, node));
  return parts.flatMap(namesIn).filter((name) => !declares(node, name));
}

/** Whether a name is the `b` of `a.b` or `{ b: a }`, which is no variable. */
const isKey = (node: AnyNode, parent: AnyNode | undefined): boolean =>
  (parent?.type === 'MemberExpression' && !parent.computed && parent.property === node) ||
  (parent?.type === 'Property' && !parent.computed && parent.key === node && parent.value !== node);

/** Whether a name is surely a variable of the code around the innermost function, and not of that function. */
export function isOuterVariable(name: string, nodes: AnyNode[]): boolean {
  const innermost = nodes.find(isFunction);
  return innermost !== undefined && !nodesIn(innermost).some((node) => declares(node, name));
}

/** The node that declares the variable which a name means at a node. Undefined for a global. */
const scopeOf = (name: string | undefined, at: AnyNode): AnyNode | undefined =>
  ancestorsOf(at).find((node) => name && !node.type.startsWith('Export') && declares(node, name));

/** For each other place that names the same variable as this node, the nodes around it, without wrappers. */
export function usesOf(variable: AnyNode): AnyNode[][] {
  const name = nameOf(variable);
  const scope = scopeOf(name, variable);
  return nodesIn(scope).flatMap((node) => {
    if (node.type !== 'Identifier' || node.name !== name || node.start === variable.start) return [];
    const outer = ancestorsOf(node).filter((each) => each.type !== 'Identifier' && !isWrapper(each));
    return isKey(node, outer[0]) || scopeOf(name, node) !== scope ? [] : [outer];
  });
}

/** The two sides of `a = b`, as a declaration or an assignment. */
export function sidesOf(node: AnyNode | undefined): [AnyNode, AnyNode] | [] {
  if (node?.type === 'AssignmentExpression') return [node.left, node.right];
  return node?.type === 'VariableDeclarator' && node.init ? [node.id, node.init] : [];
}

/** A value that a variable is given. `path` has the members that are taken from it, as `a` in `{ a: b } = c`. */
type Source = { variable: Identifier; value: AnyNode; path: string[] };

function sourcesAt(node: AnyNode): Source[] {
  const taken = (target: AnyNode, value: AnyNode, path: string[]): Source[] => {
    if (target.type === 'Identifier') return [{ variable: target, value, path }];
    return (target.type === 'ObjectPattern' ? target.properties : []).flatMap((each) =>
      'key' in each ? taken(each.value, value, [...path, nameOf(each.key) ?? '']) : [],
    );
  };
  if (node.type === 'ImportDeclaration')
    return node.specifiers.flatMap((each) => {
      const member = 'imported' in each ? (nameOf(each.imported) ?? '') : 'default';
      return taken(each.local, node, each.type === 'ImportNamespaceSpecifier' ? [] : [member]);
    });
  const isNamed = node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration';
  const [target, value] = isNamed ? [node.id, node] : sidesOf(node);
  return target && value ? taken(target, value, []) : [];
}

const sourcesIn = perNode((scope) =>
  nodesIn(scope)
    .flatMap(sourcesAt)
    .filter(({ variable }) => declares(scope, variable.name) && scopeOf(variable.name, variable) === scope),
);

/** The values of the variable that a name means at a node. Undefined for a global. */
export function sourcesOf(name: string | undefined, at: AnyNode): Source[] | undefined {
  const scope = scopeOf(name, at);
  return scope && sourcesIn(scope).filter(({ variable }) => variable.name === name);
}
