import type { AnyNode } from 'acorn';
import { dirname, resolve } from '../platform/paths.js';
import type { Site } from '../platform/site.js';
import { siteAt } from '../stacks/frames.js';
import { perFile, sourceOf } from '../stacks/source-files.js';
import { childrenOf, isFunction, nameOf, syntaxTreeOf, unwrapped } from './tree.js';

/** One place where a name gets its value. */
export interface Declared {
  /** The expression or function that gives the name its value. Parameters and imports have none. */
  value?: AnyNode;
  /** The module that it is imported from. */
  module?: string;
  /** The export or property that the name stands for, as `a` in `import { a as b }` or `const { a: b } = c`. */
  member?: string;
  /** The block or function in which the name is known. */
  scope: AnyNode;
}

/** The suffixes that an import path may leave out. */
const ENDINGS = ['', '.js', '.ts', '.cjs', '.mjs', '/index.js', '/index.ts'];

/** The file that a relative import names. */
export function importedFile(from: string, path: string): string | undefined {
  const base = resolve(dirname(from), path);
  return [...ENDINGS.map((ending) => base + ending), base.replace(/js$/, 'ts')].find(sourceOf);
}

export const sourceTextOf = (file: string, { start, end }: AnyNode): string =>
  sourceOf(file)?.text.slice(start, end) ?? '';

export const siteOfNode = (file: string, { start }: AnyNode): Site =>
  siteAt({ file, ...sourceOf(file)?.positionAt(start) });

/** Lists the names that a file declares or assigns. A property or method is listed as `.name`. */
const namesIn = perFile((file) => {
  const names = new Map<string, Declared[]>();
  function add(name: string | undefined, declared: Declared): void {
    if (name !== undefined && !names.get(name)?.push(declared)) names.set(name, [declared]);
  }
  function bind(pattern: AnyNode, declared: Declared): void {
    if (pattern.type === 'Identifier') add(pattern.name, declared);
    else if (pattern.type === 'MemberExpression') add(`.${nameOf(pattern)}`, declared);
    else if (pattern.type === 'Property') bind(pattern.value, { ...declared, member: nameOf(pattern.key) });
    else if (pattern.type === 'AssignmentPattern') bind(pattern.left, declared);
    else for (const child of childrenOf(pattern)) bind(child, declared);
  }
  function visit(node: AnyNode, scope: AnyNode, program: AnyNode): void {
    if (node.type === 'VariableDeclarator' && node.init) bind(node.id, { value: node.init, scope });
    else if (node.type === 'AssignmentExpression') bind(node.left, { value: node.right, scope: program });
    else if (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration')
      add(node.id?.name, { value: node, scope });
    else if (node.type === 'ExportDefaultDeclaration') add('.default', { value: node.declaration, scope });
    else if ((node.type === 'Property' || node.type === 'MethodDefinition') && isFunction(node.value))
      add(`.${nameOf(node.key)}`, { value: node.value, scope: program });
    else if (node.type === 'ImportDeclaration') {
      for (const each of node.specifiers) {
        const member = each.type === 'ImportSpecifier' ? nameOf(each.imported) : undefined;
        add(each.local.name, { module: String(node.source.value), member, scope });
      }
    }
    if (isFunction(node)) for (const parameter of node.params) bind(parameter, { scope: node });
    for (const child of childrenOf(node)) visit(child, isFunction(node) ? node : scope, program);
  }
  const tree = syntaxTreeOf(file);
  if (tree) visit(tree, tree, tree);
  return names;
});

/** The values that a name may have at a node: those of the nearest function that declares it. */
export function declaredAt(file: string, name: string, at?: AnyNode): Declared[] {
  const visible = (namesIn(file).get(name) ?? []).filter(({ scope }) =>
    at ? scope.start <= at.start && at.end <= scope.end : scope.type === 'Program',
  );
  const nearest = visible.reduce((start, { scope }) => Math.max(start, scope.start), 0);
  return visible.filter(({ scope }) => scope.start === nearest);
}

/** Splits `a.b(c).d` into its start, `a`, and its names: `a`, `b` and `d`. The start may be `require('a')`. */
export function pathOfChain(outer: AnyNode): { start: AnyNode; names: string[]; module?: string } {
  const node = unwrapped(outer);
  if (node.type === 'AwaitExpression') return pathOfChain(node.argument);
  if (node.type === 'MemberExpression') {
    const path = pathOfChain(node.object);
    return { ...path, names: [...path.names, nameOf(node) ?? ''] };
  }
  if (node.type === 'CallExpression' || node.type === 'ImportExpression') {
    const source = node.type === 'CallExpression' ? node.arguments[0] : node.source;
    if (node.type === 'CallExpression' && nameOf(node.callee) !== 'require') return pathOfChain(node.callee);
    if (source?.type === 'Literal') return { start: node, names: [], module: String(source.value) };
  }
  return { start: node, names: node.type === 'Identifier' ? [node.name] : [] };
}

/** Where a chain such as `helpers.check` leads: to a package, to code that we can read, or nowhere that we can tell. */
export type Origin =
  | { kind: 'package'; name: string; members: string[] }
  | { kind: 'code'; file: string; node: AnyNode }
  | { kind: 'global'; name: string }
  | { kind: 'unknown'; file: string };

/** The most aliases and imports to follow. They can form a cycle. */
const MAX_HOPS = 6;

export function originsOf(file: string, node: AnyNode, more: string[] = [], hops = 0): Origin[] {
  const { start, names, module } = pathOfChain(node);
  const all = [...names, ...more];
  if (hops > MAX_HOPS) return [{ kind: 'unknown', file }];
  if (module) return exported(file, module, all, hops);
  if (start.type !== 'Identifier') return [{ kind: 'code', file, node: start }];
  const found = declaredAt(file, start.name, start);
  if (found.length === 0) return [{ kind: 'global', name: start.name }];
  return found.flatMap((each) => follow(file, each, all.slice(1), hops));
}

function follow(file: string, { value, module, member }: Declared, rest: string[], hops: number): Origin[] {
  const members = member ? [member, ...rest] : rest;
  if (module) return exported(file, module, members, hops);
  return value ? originsOf(file, value, members, hops + 1) : [{ kind: 'unknown', file }];
}

function exported(from: string, module: string, members: string[], hops: number): Origin[] {
  if (!module.startsWith('.')) return [{ kind: 'package', name: module.replace(/^node:/, ''), members }];
  const file = importedFile(from, module);
  if (!file) return [{ kind: 'unknown', file: resolve(dirname(from), module) }];
  const [name = 'default', ...rest] = members;
  const found = [name, `.${name}`, '.default', '.exports']
    .map((each) => declaredAt(file, each))
    .find((each) => each.length > 0);
  return found?.flatMap((each) => follow(file, each, rest, hops + 1)) ?? [{ kind: 'unknown', file }];
}
