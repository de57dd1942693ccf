import type { AnyNode } from 'acorn';
import type { Definition } from '../stacks/locate.js';
import { parametersOf } from './bindings.js';
import { functionOf } from './definitions.js';
import { CHECK, isNodeAssert, judgeCall, NOTHING, type Counted, type Found } from './judge-call.js';
import { childrenOf, isFunction, isWrapper, nameOf, nodesIn, siteOfNode } from './tree.js';
import { memberOf, methodsNamed, originsOf, type Code, type Origin } from './value-origins.js';

/** The first of these that a test has is the answer. */
const RANKS: Found['kind'][] = ['check', 'assertion', 'unseen', 'wait', 'nothing'];

/** The most functions to read for one test. */
const MAX_FUNCTIONS = 50;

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

/** Whether a test listens for an event, may reject its promise, or does not end with a plain `done()`. */
function waits(test: AnyNode, done: string | undefined): boolean {
  const names = nodesIn(test).flatMap(
    (node) => (node.type === 'CallExpression' && nameOf(node.callee)) || [],
  );
  const isPlain = names.at(-1) === done && nodesIn(test).filter(isFunction).length === 1;
  return names.some((name) => ['on', 'once', 'reject'].includes(name)) || (done !== undefined && !isPlain);
}
