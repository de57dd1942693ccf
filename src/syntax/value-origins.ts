import type { AnyNode } from 'acorn';
import { sourcesOf, type Source } from './bindings.js';
import { importedFile } from './imports.js';
import { ancestorsOf, childrenOf, isFunction, nameOf, nodesIn, syntaxTreeOf, unwrapped } from './tree.js';

export interface Code {
  file: string;
  node: AnyNode;
}

/** Where the value of an expression comes from. */
export type Origin =
  | ({ kind: 'code' } & Code)
  /** A file of the project, as an import gives it. */
  | { kind: 'module'; file: string }
  /** `path` holds each member that was read on the way, and `()` for each call. */
  | { kind: 'package'; name: string; path: string[]; takenBy?: Source['takenBy'] }
  | { kind: 'global'; name: string; path: string[] }
  /** A parameter, or anything else that only the run knows. */
  | { kind: 'unknown'; file: string };

/** The most expressions to visit for one answer. Aliases and imports can form a cycle. */
const MAX_STEPS = 200;

let stepsLeft = 0;

/** Follows an expression through variables, members, calls and the project's imports. */
export function originsOf(file: string, node: AnyNode): Origin[] {
  stepsLeft = MAX_STEPS;
  return follow(file, node);
}

function follow(file: string, outer: AnyNode): Origin[] {
  const node = unwrapped(outer);
  if (stepsLeft-- <= 0) return [{ kind: 'unknown', file }];
  switch (node.type) {
    case 'Identifier': {
      const sources = sourcesOf(node.name, ancestorsOf(file, node));
      if (!sources) return [{ kind: 'global', name: node.name, path: [] }];
      return orUnknown(
        file,
        sources.flatMap((source) => fromSource(file, source)),
      );
    }
    case 'MemberExpression':
      return follow(file, node.object).flatMap((origin) => memberOf(origin, nameOf(node) ?? ''));
    case 'AwaitExpression':
      return follow(file, node.argument);
    case 'ImportExpression':
      return [moduleOf(file, node.source)];
    case 'NewExpression':
      return follow(file, node.callee).flatMap((each) => (isClass(each) ? each : resultOf(each)));
    case 'CallExpression':
      return nameOf(node.callee) === 'require' && node.arguments[0]
        ? [moduleOf(file, node.arguments[0])]
        : follow(file, node.callee).flatMap(resultOf);
    default:
      return [{ kind: 'code', file, node }];
  }
}

const orUnknown = (file: string, origins: Origin[]): Origin[] =>
  origins.length > 0 ? origins : [{ kind: 'unknown', file }];

const isClass = (origin: Origin): boolean => origin.kind === 'code' && origin.node.type.startsWith('Class');

function fromSource(file: string, { value, path, takenBy }: Source): Origin[] {
  let origins = value.type === 'ImportDeclaration' ? [moduleOf(file, value.source)] : follow(file, value);
  for (const name of path) origins = origins.flatMap((origin) => memberOf(origin, name));
  return origins.map((origin) => (origin.kind === 'package' && takenBy ? { ...origin, takenBy } : origin));
}

function moduleOf(from: string, specifier: AnyNode): Origin {
  const name = specifier.type === 'Literal' ? String(specifier.value) : '.';
  if (!name.startsWith('.')) return { kind: 'package', name: name.replace(/^node:/, ''), path: [] };
  const file = name === '.' ? undefined : importedFile(from, name);
  return file ? { kind: 'module', file } : { kind: 'unknown', file: from };
}

/** What a call of the origin returns. */
function resultOf(origin: Origin): Origin[] {
  if (origin.kind === 'module') return memberOf(origin, 'default').flatMap(resultOf);
  if (origin.kind !== 'code') return memberOf(origin, '()');
  const { file, node } = origin;
  if (!isFunction(node)) return [{ kind: 'unknown', file }];
  const values = node.body.type === 'BlockStatement' ? returnedBy(node.body) : [node.body];
  return orUnknown(
    file,
    values.flatMap((value) => follow(file, value)),
  );
}

function returnedBy(node: AnyNode): AnyNode[] {
  if (node.type === 'ReturnStatement') return node.argument ? [node.argument] : [];
  return isFunction(node) ? [] : childrenOf(node).flatMap(returnedBy);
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
  const declared = (local = ''): Origin[] =>
    sourcesOf(local, [program])?.flatMap((source) => fromSource(file, source)) ?? [];
  const exported = childrenOf(program).flatMap((node): Origin[] => {
    if (node.type === 'ExportDefaultDeclaration')
      return name === 'default' ? follow(file, node.declaration) : [];
    if (node.type === 'ExportAllDeclaration') return memberOf(moduleOf(file, node.source), name);
    if (node.type === 'ExportNamedDeclaration') {
      const local = nameOf(node.specifiers.find((each) => nameOf(each.exported) === name)?.local);
      return local && node.source ? memberOf(moduleOf(file, node.source), local) : declared(local);
    }
    if (node.type !== 'ExpressionStatement' || node.expression.type !== 'AssignmentExpression') return [];
    const { left, right } = node.expression;
    if (nameOf(left) === 'exports')
      return follow(file, right).flatMap((each) => (name === 'default' ? each : memberOf(each, name)));
    return left.type === 'MemberExpression' && nameOf(left) === name ? follow(file, right) : [];
  });
  const own = declared(name);
  return own.length > 0 ? own : exported.filter(({ kind }) => kind !== 'unknown');
}

/** The functions that a file gives to any member of this name. It is a guess, for a call that we cannot follow. */
export const methodsNamed = (file: string, name: string): Origin[] =>
  nodesIn(syntaxTreeOf(file)).flatMap((node) => {
    const [key, value] =
      node.type === 'AssignmentExpression'
        ? [node.left, node.right]
        : 'key' in node
          ? [node.key, node.value]
          : [];
    return value && nameOf(key) === name ? originsOf(file, value) : [];
  });

/** Whether a node calls a function that the source declares as `async`. */
export const callsAsync = (file: string, call: AnyNode | null | undefined): boolean =>
  call?.type === 'CallExpression' &&
  originsOf(file, call.callee).every(
    (each) => each.kind === 'code' && isFunction(each.node) && each.node.async && !each.node.generator,
  );
