import type { AnyNode, ForInStatement, ForOfStatement, Identifier, VariableDeclarator } from 'acorn';
import { childrenOf, isFunction, walk } from './tree.js';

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
export const declaredBy = (node: AnyNode): Identifier[] => [
  ...parametersOf(node),
  ...(node.type === 'SwitchStatement' ? node.cases.flatMap(({ consequent }) => consequent) : childrenOf(node))
    .filter(({ type }) => type.endsWith('Declaration'))
    .flatMap(boundBy),
];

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
export function assignedIn(root: AnyNode | undefined): Identifier[] {
  const found: Identifier[] = [];
  walk(root, (node) => {
    if (node.type === 'AssignmentExpression') found.push(...boundBy(node.left));
    else if (node.type === 'UpdateExpression') found.push(...boundBy(node.argument));
    else if (isLoopOverVariable(node)) found.push(...boundBy(node.left));
    else if (node.type === 'ImportDeclaration') found.push(...boundBy(node));
  });
  return found;
}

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
  let isDeclared = false;
  walk(innermost, (node) => (isDeclared ||= declares(node, name)));
  return innermost !== undefined && !isDeclared;
}
