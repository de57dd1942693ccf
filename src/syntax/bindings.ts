import type { AnyNode, ForInStatement, ForOfStatement, Identifier, VariableDeclarator } from 'acorn';
import { ancestorsOf, childrenOf, isFunction, nameOf, nodesIn, walk } from './tree.js';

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

/** The block or function that declares a name. `nodes` are those around its use, from the innermost outwards. */
const scopeOf = (name: string, nodes: AnyNode[]): AnyNode | undefined =>
  nodes.find((node) => declares(node, name));

/** Each place where the variable of an identifier is written. */
export function referencesTo(file: string, identifier: Identifier): AnyNode[] {
  const { name } = identifier;
  const scope = scopeOf(name, ancestorsOf(file, identifier));
  return nodesIn(scope).filter((node) => {
    if (node.type !== 'Identifier' || node.name !== name) return false;
    const nodes = ancestorsOf(file, node);
    return nodes[1] !== undefined && !isMemberName(node, nodes[1]) && scopeOf(name, nodes) === scope;
  });
}

const isMemberName = (node: AnyNode, parent: AnyNode): boolean =>
  parent.type === 'MemberExpression' && !parent.computed && parent.property === node;

/** One place where a variable gets its value. */
export interface Source {
  /** An expression, a function, a class or an import. */
  value: AnyNode;
  /** The members that are taken from it, as `a` in `const { a: b } = c`. */
  path: string[];
  /** Set if a member is taken once, as the variable is declared, and not where it is used. */
  takenBy?: 'import' | 'pattern';
}

const sources = new WeakMap<AnyNode, Map<string, Source[]>>();

/** The values that a variable is given. A parameter has none, and a global gives undefined. */
export function sourcesOf(name: string, nodes: AnyNode[]): Source[] | undefined {
  const scope = scopeOf(name, nodes);
  if (!scope) return undefined;
  const known = sources.get(scope) ?? new Map<string, Source[]>();
  sources.set(scope, known.set(name, known.get(name) ?? sourcesIn(scope, name, scope)));
  return known.get(name);
}

function sourcesIn(node: AnyNode, name: string, scope: AnyNode): Source[] {
  const binds = (each: AnyNode): boolean => boundBy(each).some((bound) => bound.name === name);
  if (
    node !== scope &&
    (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration') &&
    binds(node)
  )
    return [{ value: node, path: [] }];
  if (node.type === 'ImportDeclaration') {
    const found = node.specifiers.find(({ local }) => local.name === name);
    const member =
      found?.type === 'ImportSpecifier'
        ? nameOf(found.imported)
        : found?.type === 'ImportDefaultSpecifier'
          ? 'default'
          : undefined;
    return found
      ? [{ value: node, path: member ? [member] : [], takenBy: member === 'default' ? undefined : 'import' }]
      : [];
  }
  const [target, value] =
    node.type === 'VariableDeclarator'
      ? [node.id, node.init]
      : node.type === 'AssignmentExpression'
        ? [node.left, node.right]
        : [];
  if (target && value && binds(target)) {
    const path = pathIn(target, name);
    return [{ value, path, takenBy: path.length > 0 ? 'pattern' : undefined }];
  }
  if (
    node !== scope &&
    (isFunction(node) || /^(?:Block|For|Catch|Switch)/.test(node.type)) &&
    declares(node, name)
  )
    return [];
  return childrenOf(node).flatMap((child) => sourcesIn(child, name, scope));
}

/** The keys that lead to a variable in a pattern. An element of an array has an empty key. */
function pathIn(pattern: AnyNode, name: string): string[] {
  if (pattern.type === 'Identifier') return [];
  const holds = (node: AnyNode): boolean => boundBy(node).some((each) => each.name === name);
  if (pattern.type === 'AssignmentPattern') return pathIn(pattern.left, name);
  const property = childrenOf(pattern).find((each) => each.type === 'Property' && holds(each.value));
  return property?.type === 'Property' ? [nameOf(property.key) ?? '', ...pathIn(property.value, name)] : [''];
}
