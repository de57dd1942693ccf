import type { AnyNode } from 'acorn';
import { groupBy } from '../platform/group-by.js';
import { perFile } from '../stacks/source-files.js';
import { assignmentsTo, sidesOf, sourceAt } from './bindings.js';
import { importedFile } from './imports.js';
import { childrenOf, isFunction, nameOf, nodesIn, perNode, syntaxTreeOf, unwrapped } from './tree.js';

export interface Code {
  file: string;
  node: AnyNode;
}

/** Where the value of an expression comes from. */
export type Origin =
  | ({ kind: 'code' } & Code)
  /** A file of the project, as an import gives it. */
  | { kind: 'module'; file: string }
  /** `path` holds each member that was read on the way, and `()` for each call. `takenBy` took one in advance. */
  | { kind: 'package'; name: string; path: string[]; takenBy?: 'import' | 'pattern' }
  | { kind: 'global'; name: string; path: string[] }
  /** A parameter, or anything else that only the run knows. */
  | { kind: 'unknown'; file: string };

/** The most expressions to visit for one answer. Aliases and imports can form a cycle. */
const MAX_STEPS = 200;
let stepsLeft = 0;

const answers = new WeakMap<AnyNode, Origin[]>();

/** Follows an expression through variables, members, calls and the project's imports. */
export function originsOf(file: string, node: AnyNode): Origin[] {
  stepsLeft = MAX_STEPS;
  // Many tests lead to the same functions.
  const origins = answers.get(node) ?? follow(file, node);
  answers.set(node, origins);
  return origins;
}

function follow(file: string, outer: AnyNode): Origin[] {
  const node = unwrapped(outer);
  if (stepsLeft-- <= 0) return [{ kind: 'unknown', file }];
  switch (node.type) {
    case 'Identifier':
      return valuesOf(file, node.name, node) ?? [{ kind: 'global', name: node.name, path: [] }];
    case 'MemberExpression':
      return follow(file, node.object).flatMap((origin) => memberOf(origin, nameOf(node) ?? ''));
    case 'ConditionalExpression':
      return [node.consequent, node.alternate].flatMap((each) => follow(file, each));
    case 'LogicalExpression':
      return [node.left, node.right].flatMap((each) => follow(file, each));
    case 'AwaitExpression':
      return follow(file, node.argument);
    case 'ImportExpression':
      return [moduleOf(file, node.source)];
    case 'NewExpression':
    case 'CallExpression': {
      const [first] = node.arguments;
      if (first && isRequire(node)) return [moduleOf(file, first)];
      // A compiler wraps an import in a function of its own: `__importDefault(require('assert'))`.
      if (first && isRequire(first) && node.callee.type === 'Identifier') return follow(file, first);
      return follow(file, node.callee).flatMap(resultOf);
    }
    default:
      return [{ kind: 'code', file, node }];
  }
}

const isRequire = (node: AnyNode): boolean => 'callee' in node && nameOf(node.callee) === 'require';

const orUnknown = (file: string, all: Origin[]): Origin[] => (all[0] ? all : [{ kind: 'unknown', file }]);

/** The values that a variable is given. Undefined for a global. */
function valuesOf(file: string, name: string, at: AnyNode): Origin[] | undefined {
  const sources = assignmentsTo(file, name, at)?.flatMap((reference) => sourceAt(reference) ?? []);
  const values = sources?.flatMap(({ value, path }) => {
    const isImport = value.type === 'ImportDeclaration';
    let origins = isImport ? [moduleOf(file, value.source)] : follow(file, value);
    for (const key of path) origins = origins.flatMap((origin) => memberOf(origin, key));
    if (path[0] === 'default' || (!isImport && path.length === 0)) return origins;
    return origins.map((origin) => ({ ...origin, takenBy: isImport ? 'import' : 'pattern' }) as Origin);
  });
  return values && orUnknown(file, values);
}

function moduleOf(from: string, specifier: AnyNode): Origin {
  const name = specifier.type === 'Literal' ? String(specifier.value) : '.';
  if (!name.startsWith('.')) return { kind: 'package', name: name.replace(/^node:/, ''), path: [] };
  const file = name === '.' ? undefined : importedFile(from, name);
  return file ? { kind: 'module', file } : { kind: 'unknown', file: from };
}

/** The expressions that a function returns. Those of the functions inside it do not count. */
const returnedIn: (node: AnyNode) => AnyNode[] = perNode((node) =>
  childrenOf(node).flatMap((child) => {
    if (child.type === 'ReturnStatement') return child.argument ?? [];
    return isFunction(child) ? [] : returnedIn(child);
  }),
);

/** What a call of the origin returns. */
function resultOf(origin: Origin): Origin[] {
  if (origin.kind === 'module') return memberOf(origin, 'default').flatMap(resultOf);
  if (origin.kind !== 'code') return memberOf(origin, '()');
  const { file, node } = origin;
  // An instance has the methods of its class.
  if (!isFunction(node)) return [node.type.startsWith('Class') ? origin : { kind: 'unknown', file }];
  const values = node.expression ? [node.body] : returnedIn(node);
  const results = values.flatMap((each) => follow(file, each));
  return orUnknown(file, results);
}

export function memberOf(origin: Origin, name: string): Origin[] {
  if (origin.kind === 'unknown') return [origin];
  if (origin.kind === 'package' || origin.kind === 'global')
    return [name === 'default' ? origin : { ...origin, path: [...origin.path, name] }];
  if (origin.kind === 'module') return orUnknown(origin.file, exportOf(origin.file, name));
  const { file, node } = origin;
  if (isFunction(node) && ['call', 'apply', 'default'].includes(name)) return [origin];
  if (node.type === 'ArrayExpression' || node.type.endsWith('Literal'))
    return [{ kind: 'global', name: 'Object', path: [name] }];
  const holder = node.type === 'ClassDeclaration' || node.type === 'ClassExpression' ? node.body : node;
  const values = childrenOf(holder).flatMap((member) =>
    'key' in member && member.value && nameOf(member.key) === name ? follow(file, member.value) : [],
  );
  return orUnknown(file, values);
}

/** Reads the exports of an ES module or of CommonJS. */
function exportOf(file: string, name: string): Origin[] {
  const program = syntaxTreeOf(file);
  if (!program || stepsLeft-- <= 0) return [];
  const own = valuesOf(file, name, program);
  if (own) return own;
  const found = childrenOf(program).flatMap((node): Origin[] => {
    if (node.type === 'ExportDefaultDeclaration' && name === 'default') return follow(file, node.declaration);
    if (node.type === 'ExportAllDeclaration') return memberOf(moduleOf(file, node.source), name);
    if (node.type === 'ExportNamedDeclaration') {
      const local = nameOf(node.specifiers.find((each) => nameOf(each.exported) === name)?.local) ?? '';
      if (local && node.source) return memberOf(moduleOf(file, node.source), local);
      return valuesOf(file, local, node) ?? [];
    }
    const [target, value] = sidesOf(node.type === 'ExpressionStatement' ? node.expression : undefined);
    if (!value || ![name, 'exports'].includes(nameOf(target) ?? '')) return [];
    const isWhole = name === 'default' || nameOf(target) === name;
    return follow(file, value).flatMap((each) => (isWhole ? each : memberOf(each, name)));
  });
  return found.filter(({ kind }) => kind !== 'unknown');
}

const keyAndValueOf = (node: AnyNode) => ('key' in node ? [node.key, node.value] : sidesOf(node));

const membersIn = perFile((file) =>
  groupBy(
    nodesIn(syntaxTreeOf(file))
      .filter((node) => keyAndValueOf(node)[1])
      .map(keyAndValueOf),
    ([key]) => nameOf(key ?? undefined),
  ),
);

/** The functions that a file gives to any member of this name. It is a guess, for a call that we cannot follow. */
export const methodsNamed = (file: string, name: string): Origin[] =>
  (membersIn(file).get(name) ?? []).flatMap(([, value]) => originsOf(file, value as AnyNode));

/** Whether a node calls a function that the source declares as `async`. */
export const callsAsync = (file: string, call: AnyNode | null | undefined): boolean =>
  call?.type === 'CallExpression' &&
  originsOf(file, call.callee).every(
    (each) => each.kind === 'code' && isFunction(each.node) && each.node.async && !each.node.generator,
  );
