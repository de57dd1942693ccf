import type { AnyNode, CallExpression } from 'acorn';
import { loadedFiles } from '../platform/modules.js';
import type { Site } from '../platform/site.js';
import type { Definition } from '../stacks/locate.js';
import { packageOf } from '../stacks/packages.js';
import { perFile, sourceOf } from '../stacks/source-files.js';
import { parametersOf, sidesOf } from './bindings.js';
import { functionOf } from './definitions.js';
import { importsOf } from './imports.js';
import { childrenOf, isFunction, isWrapper, nameOf, nodesIn, siteOfNode, syntaxTreeOf } from './tree.js';
import { memberOf, methodsNamed, originsOf, type Code, type Origin } from './value-origins.js';

/** What the source shows of a test that passed with no assertion counted. */
export interface Found {
  /**
   * `check` leaves no count when it holds: a `throw`, a `fail()` that was not reached, a bare `assert(x)`.
   * `assertion` would have been counted, had it run. `unseen` is a call that we cannot follow, and whose result the
   * test drops. `wait` ends only if the code under test calls back.
   */
  kind: 'check' | 'assertion' | 'unseen' | 'wait' | 'nothing';
  site?: Site;
  /** The package of an unseen call. */
  from?: string;
  /** True if it calls a `throw` in another file, which may be its check, or only guard that function's input. */
  mayThrow?: boolean;
}

/** What the run could count, which the source does not show. */
export interface Counted {
  /** Whether a global such as `expect` is Chai's. */
  isChais: (name: string) => boolean;
  /** The modules of node:assert whose named imports were counted. Undefined if not even `assert.equal()` was. */
  namedImports: Set<string> | undefined;
}

/** The first of these that a test has is the answer. */
const RANKS: Found['kind'][] = ['check', 'assertion', 'unseen', 'wait', 'nothing'];

/** The most functions to read for one test. */
const MAX_FUNCTIONS = 50;

const CHECK: Found = { kind: 'check' };
const NOTHING: Found = { kind: 'nothing' };

/** The packages in which no check hides: Node's own, and those whose assertions we know. */
const KNOWN_PACKAGES =
  `assert chai sinon mocha buffer child_process crypto events fs http http2 https module net os
  path process stream timers url util vm zlib`.split(/\s+/);

/** The globals of Node and Mocha that look like a project's own, since they are enumerable or no members at all. */
const KNOWN_GLOBALS =
  `require fetch queueMicrotask structuredClone setTimeout setInterval setImmediate clearTimeout
  clearInterval clearImmediate it describe`.split(/\s+/);

function better(one: Found, other: Found): Found {
  // A test that calls into two places does not tell which of them checks.
  if (one.kind === 'unseen' && other.kind === 'unseen' && one.from !== other.from)
    return { ...one, from: undefined };
  return RANKS.indexOf(other.kind) < RANKS.indexOf(one.kind) ? other : one;
}

/** A function to read, with the kinds of finding in it that speak for the test. */
interface Lead extends Code {
  /** How many calls on the way to it go into another file and keep their result, as calls of the code under test do. */
  keptCalls: number;
  /** True if we only guess that the test calls it. It can then excuse the test, and never accuse it. */
  isGuess: boolean;
  /** True once we have read an `if` in it, unless it is the test itself. */
  hasBranched?: boolean;
}

/** Searches a test or a hook, and the functions of the project that it calls. */
export function findCheck(test: Definition, counted: Counted): Found {
  const start = functionOf(test);
  if (!start) return { kind: 'unseen' };
  const leads = new Map<AnyNode, Lead>([[start.node, { ...start, keptCalls: 0, isGuess: false }]]);
  const { file: spec, node: root } = start;
  const done = parametersOf(root).find(({ name }) => name !== 'this')?.name;
  const ofMocha = [done, 'timeout', 'slow', 'retries'];
  let best: Found = waits(root, done) ? { kind: 'wait' } : NOTHING;
  let hasOwnAssertion = false;
  /** The least `keptCalls` of a function with a `throw`. */
  let nearestThrow = Infinity;

  function visit(lead: Lead, node: AnyNode, isDropped: boolean): void {
    const { file, keptCalls } = lead;
    const note = (found: Found): void => {
      hasOwnAssertion ||= found.kind === 'assertion' && lead.node === root;
      // A helper may compare by hand, and assert only if the values differ.
      if (found.kind === 'assertion' && lead.hasBranched && !lead.isGuess) best = CHECK;
      else if (found.kind === 'check' || !lead.isGuess) best = better(best, found);
    };
    function reach(origin: Origin, isGuess = lead.isGuess): void {
      if (origin.kind === 'module') for (const each of memberOf(origin, 'default')) reach(each, isGuess);
      if (origin.kind !== 'code' || !isFunction(origin.node)) return;
      const kept = keptCalls + (isDropped || origin.file === file ? 0 : 1);
      if (kept >= (leads.get(origin.node)?.keptCalls ?? Infinity)) return;
      if (leads.size >= MAX_FUNCTIONS) return note({ kind: 'unseen' });
      // A Map visits an entry again that was deleted and set.
      leads.delete(origin.node);
      leads.set(origin.node, { ...origin, keptCalls: kept, isGuess });
    }
    if (node.type === 'IfStatement') lead.hasBranched = keptCalls === 0 && lead.node !== root;
    else if (node.type === 'ThrowStatement') {
      nearestThrow = Math.min(nearestThrow, keptCalls);
      // Nearly all code under test has a `throw`, which must not hide an assertion of the test that never ran.
      if (keptCalls === 0 && (file === spec || !hasOwnAssertion)) note(CHECK);
    } else if (node.type === 'MemberExpression' && nameOf(node) === 'should')
      note({ kind: counted.isChais('should') ? 'assertion' : 'unseen', site: siteOfNode(file, node) });
    else if (node.type === 'CallExpression') {
      const name = nameOf(node.callee) ?? '';
      // `done(new Error())` is how a test with a callback throws.
      if (name === done && nodesIn(node.arguments[0]).some(({ type }) => type === 'NewExpression'))
        note(CHECK);
      for (const origin of originsOf(file, node.callee)) {
        const found = judgeCall({ file, node }, origin, counted);
        if (found.kind !== 'unseen' || (isDropped && keptCalls === 0 && !ofMocha.includes(name))) note(found);
        reach(origin);
        if (origin.kind === 'unknown' && node.callee.type === 'MemberExpression')
          for (const each of methodsNamed(origin.file, name)) reach(each, true);
      }
      // A function may also be passed on, as in `list.forEach(check)`.
      for (const origin of node.arguments.flatMap((each) => (nameOf(each) ? originsOf(file, each) : []))) {
        if (isNodeAssert(origin)) note(CHECK);
        reach(origin);
      }
    }
    for (const child of childrenOf(node))
      if (best.kind !== 'check') visit(lead, child, dropsResult(node, child, isDropped));
  }

  for (const lead of leads.values()) if (best.kind !== 'check') visit(lead, lead.node, true);
  return { ...best, mayThrow: nearestThrow <= (best.kind === 'assertion' ? 0 : 1) };
}

/** Whether the value of `child` is neither stored nor passed to a call. `isDropped` says the same of `node`. */
function dropsResult(node: AnyNode, child: AnyNode, isDropped: boolean): boolean {
  if (node.type.endsWith('Statement')) return node.type !== 'ForOfStatement' && node.type !== 'IfStatement';
  if (node.type === 'CallExpression') return isDropped && child === node.callee;
  const passesOn =
    isWrapper(node) || /^(?:Member|Await|Unary|Logical|Conditional|Array)Expression$/.test(node.type);
  return isFunction(node) || (isDropped && passesOn);
}

const isNodeAssert = (origin: Origin): origin is Extract<Origin, { kind: 'package' }> =>
  origin.kind === 'package' && (origin.name === 'assert' || origin.name === 'assert/strict');

/** Whether a file keeps a function of node:assert in a variable. Calls of that function leave no count. */
const takesFromAssert = perFile(
  (file) =>
    /['":]assert['"/]/.test(sourceOf(file)?.text ?? '') &&
    nodesIn(syntaxTreeOf(file)).some((node) => {
      const [target, value] = sidesOf(node);
      const origin = value && originsOf(file, value).find(isNodeAssert);
      return origin && (target?.type === 'ObjectPattern' || origin.path.some((name) => name !== 'strict'));
    }),
);

/** Whether a call that we cannot follow may end in such a function, in any file of the project. */
export const mayReachAssert = (spec: string): boolean =>
  [spec, ...importsOf(spec), ...loadedFiles().filter((file) => !packageOf(file))].some(takesFromAssert);

function judgeCall(call: Code & { node: CallExpression }, origin: Origin, counted: Counted): Found {
  const site = siteOfNode(call.file, call.node);
  if (origin.kind === 'module' || origin.kind === 'code') return NOTHING;
  if (origin.kind === 'unknown') return { kind: 'unseen', site };
  const { name, path } = origin;
  const isGlobal = origin.kind === 'global';
  const isChai = isGlobal
    ? counted.isChais(name)
    : name === 'chai' && /^(?:expect|assert|should)$/.test(path[0] ?? '');
  const isOfNode: boolean = isNodeAssert(origin);
  const isAssertion = isChai || (isOfNode && isCounted(call.node, origin, counted));
  if (isAssertion && !isGuard(call.node, path)) return { kind: 'assertion', site };
  if (isAssertion || isOfNode || path.at(-1) === 'fail') return CHECK;
  // A sandbox that is made as its spec loads is older than our patch of sinon, and its `assert` leaves no count.
  if (name === 'sinon' && path.includes('assert') && path.includes('createSandbox')) return CHECK;
  if (name === 'sinon' && path.some((each) => /^(?:assert$|verify)/.test(each)))
    return { kind: 'unseen', site };
  const isKnown = isGlobal
    ? KNOWN_GLOBALS.includes(name) || Object.getOwnPropertyDescriptor(globalThis, name)?.enumerable === false
    : KNOWN_PACKAGES.includes(name.split('/')[0] ?? '');
  return isKnown ? NOTHING : { kind: 'unseen', site, from: isGlobal ? undefined : name };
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
function isCounted({ callee }: CallExpression, origin: Origin, counted: Counted): boolean {
  if (origin.kind !== 'package' || !counted.namedImports || origin.path.includes('()')) return false;
  if (origin.path.every((name) => ['strict', 'call', 'apply', 'bind', 'then'].includes(name))) return false;
  if (origin.takenBy === 'import') return counted.namedImports.has(origin.name);
  return callee.type === 'MemberExpression' && nameOf(callee) === origin.path.at(-1) && !origin.takenBy;
}

/** Whether a test listens for an event, may reject its promise, or does not end with a plain `done()`. */
function waits(test: AnyNode, done: string | undefined): boolean {
  const names = nodesIn(test).flatMap(
    (node) => (node.type === 'CallExpression' && nameOf(node.callee)) || [],
  );
  const isPlain = names.at(-1) === done && nodesIn(test).filter(isFunction).length === 1;
  return names.some((name) => ['on', 'once', 'reject'].includes(name)) || (done !== undefined && !isPlain);
}
