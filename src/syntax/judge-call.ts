import type { CallExpression } from 'acorn';
import { loadedFiles } from '../platform/modules.js';
import { packageOf } from '../stacks/packages.js';
import { perFile, sourceOf } from '../stacks/source-files.js';
import { sidesOf } from './bindings.js';
import { importsOf } from './imports.js';
import { nameOf, nodesIn, syntaxTreeOf } from './tree.js';
import { originsOf, type Origin } from './value-origins.js';

/**
 * What a test may hold, from the best sign of a check to the worst. `check` leaves no count when it holds: a `throw`, a
 * `fail()` that was not reached, a bare `assert(x)`. `assertion` would have been counted, had it run. `unseen` is a call
 * that we cannot follow, and whose result the test drops. `wait` ends well only if the code under test calls back.
 */
export const SIGNS = ['check', 'assertion', 'unseen', 'wait', 'nothing'] as const;
export type Sign = (typeof SIGNS)[number];

type Foreign = Extract<Origin, { path: string[] }>;

/** What the run could count, which the source does not show. */
export interface Counted {
  /** Whether a global such as `expect` is Chai's. */
  isChais: (name: string) => boolean;
  /** The modules of node:assert whose named imports were counted. Undefined if not even `assert.equal()` was. */
  namedImports: Set<string> | undefined;
}

/** The packages in which no check hides: Node's own, and those whose assertions we know. */
const KNOWN_PACKAGES =
  `assert chai sinon mocha buffer child_process crypto events fs http http2 https module net os
  path process stream timers url util vm zlib`.split(/\s+/);

/** The globals of Node and Mocha that look like a project's own, since they are enumerable or no members at all. */
const KNOWN_GLOBALS =
  `require fetch queueMicrotask structuredClone setTimeout setInterval setImmediate clearTimeout
  clearInterval clearImmediate it describe`.split(/\s+/);

/** The functions of Node whose promise can fail a test by itself. */
const WAITING = ['events.once', 'events.on', 'Promise.reject'];

export const isNodeAssert = (origin: Origin): origin is Foreign =>
  origin.kind === 'package' && (origin.name === 'assert' || origin.name === 'assert/strict');

/** Whether a file keeps a function of node:assert in a variable. Calls of that function leave no count. */
const takesFromAssert = perFile(
  (file) =>
    /['":]assert['"/]/.test(sourceOf(file)?.text ?? '') &&
    nodesIn(syntaxTreeOf(file)).some((node) => {
      const [target, value] = sidesOf(node);
      const origin = value && originsOf(value).find(isNodeAssert);
      return origin && (target?.type === 'ObjectPattern' || origin.path.some((name) => name !== 'strict'));
    }),
);

/** Whether a call that we cannot follow may end in such a function, in any file of the project. */
export const mayReachAssert = (spec: string): boolean =>
  [spec, ...importsOf(spec), ...loadedFiles().filter((file) => !packageOf(file))].some(takesFromAssert);

/** Says what one call is, by where its function comes from. */
export function judgeCall(call: CallExpression, origin: Origin, counted: Counted): Sign {
  if (!('path' in origin)) return origin.kind === 'code' ? 'nothing' : 'unseen';
  const { name, path } = origin;
  const isGlobal = origin.kind === 'global';
  const isChai = isGlobal
    ? counted.isChais(name)
    : name === 'chai' && /^(?:expect|assert|should)$/.test(path[0] ?? '');
  const isOfNode: boolean = isNodeAssert(origin);
  if (isChai || (isOfNode && isCounted(call, origin, counted)))
    return isGuard(call, path) ? 'check' : 'assertion';
  if (isOfNode || path.at(-1) === 'fail') return 'check';
  // A sandbox that is made as its spec loads is older than our patch of sinon, and its `assert` leaves no count.
  if (name === 'sinon' && path.includes('assert') && path.includes('createSandbox')) return 'check';
  if (name === 'sinon' && path.some((each) => /^(?:assert$|verify)/.test(each))) return 'unseen';
  if (WAITING.includes([name, ...path].join('.'))) return 'wait';
  const isKnown = isGlobal
    ? KNOWN_GLOBALS.includes(name) || Object.getOwnPropertyDescriptor(globalThis, name)?.enumerable === false
    : KNOWN_PACKAGES.includes(name.split('/')[0] ?? '');
  return isKnown ? 'nothing' : 'unseen';
}

/** `fail()`, `assert.ok(false)` and `expect(true).to.be.false` guard a path that is not to be taken. */
function isGuard({ arguments: [subject] }: CallExpression, path: string[]): boolean {
  const last = path.at(-1) ?? '';
  // `assert.isTrue(false)` is no such guard: under dirty-chai it runs without checking, and the test passes.
  const mayHaveRun = path.includes('()') || /^is(?:Not)?(?:True|False)$/.test(last);
  const isConstant = subject?.type === 'Literal' && typeof subject.value === 'boolean';
  return last === 'fail' || (isConstant && !mayHaveRun);
}

/** We see node:assert where a member is read, or a named import is called. The module's own function is neither. */
function isCounted({ callee }: CallExpression, origin: Foreign, counted: Counted): boolean {
  if (!counted.namedImports || origin.path.includes('()')) return false;
  if (origin.path.every((name) => ['strict', 'call', 'apply', 'bind', 'then'].includes(name))) return false;
  if (origin.takenBy === 'import') return counted.namedImports.has(origin.name);
  return callee.type === 'MemberExpression' && nameOf(callee) === origin.path.at(-1) && !origin.takenBy;
}
