import type { AnyNode } from 'acorn';
import { groupBy } from '../platform/group-by.js';
import { weaklyPerFile } from '../stacks/source-files.js';
import { sidesOf, sourcesOf } from './bindings.js';
import { importedFile } from './imports.js';
import { childrenOf, fileOf, isFunction, nameOf, nodesIn, perNode, syntaxTreeOf, unwrapped } from './tree.js';

/** Where the value of an expression comes from. */
export type Origin =
  /** A function, a class or a literal of the project, or a whole file as an import gives it. */
  | { kind: 'code'; node: AnyNode }
  /** `path` holds each member that was read on the way, and `()` for each call. `takenBy` took one in advance. */
  | { kind: 'package' | 'global'; name: string; path: string[]; takenBy?: 'import' | 'pattern' }
  /** A parameter, or anything else that only the run knows. We lost its track at `node`. */
  | { kind: 'unknown'; node: AnyNode };

/** The most expressions to visit for one answer. Aliases and imports can form a cycle. */
const MAX_STEPS = 200;
let stepsLeft = 0;

/** What a call of an expression would run. It follows variables, members, calls and the project's imports. */
export const originsOf = perNode((node): Origin[] => {
  stepsLeft = MAX_STEPS;
  return follow(node).flatMap(asCalled);
});

/** To call a file is to call its default export. */
const asCalled = (origin: Origin): Origin[] =>
  origin.kind === 'code' && origin.node.type === 'Program'
    ? memberOf(origin, 'default').flatMap(asCalled)
    : [origin];

const orUnknown = (node: AnyNode, all: Origin[]): Origin[] => (all[0] ? all : [{ kind: 'unknown', node }]);

function follow(outer: AnyNode): Origin[] {
  const node = unwrapped(outer);
  if (stepsLeft-- <= 0) return [{ kind: 'unknown', node }];
  switch (node.type) {
    case 'Identifier':
      return valuesOf(node.name, node) ?? [{ kind: 'global', name: node.name, path: [] }];
    case 'MemberExpression':
      return follow(node.object).flatMap((origin) => memberOf(origin, nameOf(node) ?? ''));
    case 'ConditionalExpression':
    case 'LogicalExpression':
    case 'AwaitExpression':
      // The value is that of the last operand, or of the one before it.
      return childrenOf(node).slice(-2).flatMap(follow);
    case 'ImportDeclaration':
    case 'ImportExpression':
      return [moduleOf(node.source)];
    case 'NewExpression':
    case 'CallExpression': {
      const [first] = node.arguments;
      if (first && isRequire(node)) return [moduleOf(first)];
      // A compiler wraps an import in a function of its own: `__importDefault(require('assert'))`.
      if (first && isRequire(first) && node.callee.type === 'Identifier') return follow(first);
      return follow(node.callee).flatMap(asCalled).flatMap(resultOf);
    }
    default:
      return [{ kind: 'code', node }];
  }
}

const isRequire = (node: AnyNode): boolean => 'callee' in node && nameOf(node.callee) === 'require';

/** The values that a variable is given. Undefined for a global. */
function valuesOf(name: string | undefined, at: AnyNode): Origin[] | undefined {
  const values = sourcesOf(name, at)?.flatMap(({ value, path }) => {
    let origins = follow(value);
    for (const key of path) origins = origins.flatMap((origin) => memberOf(origin, key));
    const takenBy = value.type === 'ImportDeclaration' ? 'import' : path.length > 0 && 'pattern';
    return takenBy && path[0] !== 'default'
      ? origins.map((each) => ({ ...each, takenBy }) as Origin)
      : origins;
  });
  return values && orUnknown(at, values);
}

function moduleOf(specifier: AnyNode): Origin {
  const name = specifier.type === 'Literal' ? String(specifier.value) : '.';
  if (!name.startsWith('.')) return { kind: 'package', name: name.replace(/^node:/, ''), path: [] };
  const node = name !== '.' && syntaxTreeOf(importedFile(fileOf(specifier), name) ?? '');
  return node ? { kind: 'code', node } : { kind: 'unknown', node: specifier };
}

/** The expressions that a function returns. Those of the functions inside it do not count. */
const returnedIn: (node: AnyNode) => AnyNode[] = perNode((node) =>
  childrenOf(node).flatMap((child) => {
    if (child.type === 'ReturnStatement') return child.argument ?? [];
    return isFunction(child) ? [] : returnedIn(child);
  }),
);

/** What a call of the origin returns. An instance stands for its class, since it has the same methods. */
function resultOf(origin: Origin): Origin[] {
  if (origin.kind !== 'code') return memberOf(origin, '()');
  const { node } = origin;
  if (!isFunction(node)) return orUnknown(node, node.type.startsWith('Class') ? [origin] : []);
  return orUnknown(node, (node.expression ? [node.body] : returnedIn(node)).flatMap(follow));
}

function memberOf(origin: Origin, name: string): Origin[] {
  if (origin.kind === 'unknown') return [origin];
  if (origin.kind !== 'code')
    return [name === 'default' ? origin : { ...origin, path: [...origin.path, name] }];
  const { node } = origin;
  if (node.type === 'Program') return orUnknown(node, exportOf(node, name));
  if (isFunction(node) && ['call', 'apply', 'default'].includes(name)) return [origin];
  if (node.type === 'ArrayExpression' || node.type.endsWith('Literal'))
    return [{ kind: 'global', name: 'Object', path: [name] }];
  const holder = node.type === 'ClassDeclaration' || node.type === 'ClassExpression' ? node.body : node;
  return orUnknown(node, valuesNamed(name, childrenOf(holder)).flatMap(follow));
}

/** The values that these nodes give to a member or a variable of this name. */
const valuesNamed = (name: string, nodes: AnyNode[]): AnyNode[] =>
  nodes.flatMap((node) => {
    const [key, value] = 'key' in node ? [node.key, node.value] : sidesOf(node);
    return value && nameOf(key) === name ? value : [];
  });

/** Reads the exports of an ES module or of CommonJS. */
function exportOf(program: AnyNode, name: string): Origin[] {
  if (stepsLeft-- <= 0) return [];
  const own = valuesOf(name, program);
  if (own) return own;
  const found = childrenOf(program).flatMap((node): Origin[] => {
    if (node.type === 'ExportDefaultDeclaration' && name === 'default') return follow(node.declaration);
    if (node.type === 'ExportAllDeclaration') return memberOf(moduleOf(node.source), name);
    if (node.type === 'ExportNamedDeclaration') {
      const local = nameOf(node.specifiers.find((each) => nameOf(each.exported) === name)?.local);
      return local && node.source ? memberOf(moduleOf(node.source), local) : (valuesOf(local, node) ?? []);
    }
    const assigned = node.type === 'ExpressionStatement' ? [node.expression] : [];
    const whole = valuesNamed('exports', assigned).flatMap(follow);
    const members = name === 'default' ? whole : whole.flatMap((each) => memberOf(each, name));
    return [...members, ...valuesNamed(name, assigned).flatMap(follow)];
  });
  return found.filter(({ kind }) => kind !== 'unknown');
}

const membersIn = weaklyPerFile((file) =>
  groupBy(nodesIn(syntaxTreeOf(file)), (node) => nameOf('key' in node ? node.key : sidesOf(node)[0])),
);

/** The functions that a file gives to any member of this name. It is a guess, for a call that we cannot follow. */
export const methodsNamed = (file: string, name: string): Origin[] =>
  valuesNamed(name, membersIn(file).get(name) ?? []).flatMap((value) => originsOf(value));
