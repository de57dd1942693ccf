import type { AnyNode, ForInStatement, ForOfStatement, Identifier, VariableDeclarator } from 'acorn';
import { ancestorsOf, childrenOf, isFunction, nameOf, nodesIn, perNode } from './tree.js';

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
  if (node.type === 'MetaProperty') return [];
  if (node.type === 'MemberExpression' && !node.computed) return namesIn(node.object);
  if (node.type === 'Property' && !node.computed) return namesIn(node.value);
  const own = declaredBy(node).map(({ name }) => name);
  return childrenOf(node)
    .flatMap(namesIn)
    .filter((name) => !own.includes(name));
}

/** Whether a name is surely a variable of the code around the innermost function, and not of that function. */
export function isOuterVariable(name: string, nodes: AnyNode[]): boolean {
  const innermost = nodes.find(isFunction);
  return innermost !== undefined && !nodesIn(innermost).some((node) => declares(node, name));
}

/** Each place where a variable is written, with the nodes around it. */
type References = [AnyNode, ...AnyNode[]][];

/** Makes a search for references among some of the nodes of a scope. */
function referencesAmong(candidatesIn: (scope: AnyNode) => AnyNode[]) {
  const knownIn = perNode(() => new Map<string, References>());
  return (file: string, name: string, at: AnyNode): References | undefined => {
    const scopeAt = (nodes: AnyNode[]): AnyNode | undefined =>
      nodes.find((node) => !node.type.startsWith('Export') && declares(node, name));
    const scope = scopeAt(ancestorsOf(file, at));
    if (!scope) return undefined;
    const references =
      knownIn(scope).get(name) ??
      candidatesIn(scope)
        .filter((node) => node.type === 'Identifier' && node.name === name)
        .map((node) => ancestorsOf(file, node) as References[number])
        .filter(([node, ...outer]) => !isKey(node, outer[0]) && scopeAt(outer) === scope);
    knownIn(scope).set(name, references);
    return references;
  };
}

/** The references to the variable that a name means at a node. Undefined for a global. */
export const referencesTo = referencesAmong(nodesIn);

const GIVES_VALUE = new Set([
  'VariableDeclarator',
  'AssignmentExpression',
  'ImportDeclaration',
  'FunctionDeclaration',
  'ClassDeclaration',
]);

/** Only the references that may give the variable a value. A name such as `assert` has thousands of others. */
export const assignmentsTo = referencesAmong(
  perNode((scope) =>
    nodesIn(scope)
      .filter(({ type }) => GIVES_VALUE.has(type))
      .flatMap((node) => boundBy(sidesOf(node)[0] ?? node)),
  ),
);

/** Whether a name is the `b` of `a.b` or `{ b: a }`, which is no variable. */
const isKey = (node: AnyNode, parent: AnyNode | undefined): boolean =>
  (parent?.type === 'MemberExpression' && !parent.computed && parent.property === node) ||
  (parent?.type === 'Property' && parent.value.start !== node.start);

/** The two sides of `a = b`, as a declaration or an assignment. */
export function sidesOf(node: AnyNode | undefined): [AnyNode, AnyNode] | [] {
  if (node?.type === 'AssignmentExpression') return [node.left, node.right];
  return node?.type === 'VariableDeclarator' && node.init ? [node.id, node.init] : [];
}

/** The value that a reference gives to its variable, and the members taken from it, as `a` in `{ a: b } = c`. */
export function sourceAt(reference: References[number]): { value: AnyNode; path: string[] } | undefined {
  const [node, ...outer] = reference;
  const [parent, statement] = outer;
  if (parent && statement?.type === 'ImportDeclaration') {
    const member = 'imported' in parent ? (nameOf(parent.imported) ?? '') : 'default';
    return { value: statement, path: parent.type === 'ImportNamespaceSpecifier' ? [] : [member] };
  }
  if ((parent?.type === 'FunctionDeclaration' || parent?.type === 'ClassDeclaration') && parent.id === node)
    return { value: parent, path: [] };
  const at = outer.findIndex(({ type }) => type !== 'Property' && type !== 'ObjectPattern');
  const [target, value] = sidesOf(outer[at]);
  const keys = outer.slice(0, at).flatMap((each) => ('key' in each && nameOf(each.key)) || []);
  return value && target && node.end <= target.end ? { value, path: keys.toReversed() } : undefined;
}
