import type { AnyNode, CallExpression } from 'acorn';
import type { Site } from '../platform/site.js';
import type { Definition } from '../stacks/locate.js';
import { parametersOf, usesOf } from './bindings.js';
import { functionOf } from './definitions.js';
import { isNodeAssert, judgeCall, SIGNS, type Counted, type Sign } from './judge-call.js';
import { childrenOf, fileOf, isCall, isFunction, isWrapper, nameOf, nodesIn, siteOfNode } from './tree.js';
import { methodsNamed, originsOf, type Origin } from './value-origins.js';

/** What the source shows of a test that passed with no assertion counted. */
export interface Found {
  kind: Sign;
  site?: Site;
  /** The package of the unseen calls, if they all go to the same one. */
  from?: string;
  /** True if it calls a `throw` in another file, which may be its check, or only guard that function's input. */
  mayThrow?: boolean;
}

/** The most functions to read for one test. */
const MAX_FUNCTIONS = 50;

/** How a test reaches a function. */
interface Lead {
  /** How many calls on the way to it go into another file and keep their result, as calls of the code under test do. */
  keptCalls: number;
  /** True if we only guess that the test calls it. It can then excuse the test, and never accuse it. */
  isGuess: boolean;
  /** True once we have read an `if` in it, unless it is the test itself. */
  hasBranched?: boolean;
}

/** Searches a test or a hook, and the functions of the project that it calls. */
export function findCheck(test: Definition, counted: Counted): Found {
  const root = functionOf(test);
  if (!root) return { kind: 'unseen' };
  const own: Lead = { keptCalls: 0, isGuess: false };
  const leads = new Map([[root, own]]);
  const done = parametersOf(root).find(({ name }) => name !== 'this')?.name;
  const ofMocha = [done, 'timeout', 'slow', 'retries'];
  const first = new Map<Sign, AnyNode>([[waits(root, done) ? 'wait' : 'nothing', root]]);
  const unseenPackages = new Set<string | undefined>();
  /** The least `keptCalls` of a function with a `throw`. */
  let nearestThrow = Infinity;

  function note(lead: Lead, sign: Sign, node: AnyNode, origin?: Origin): void {
    if (lead.isGuess && sign !== 'check') return;
    // A helper may compare by hand, and assert only if the values differ.
    if (sign === 'assertion' && lead.hasBranched) first.set('check', node);
    if (sign === 'unseen') unseenPackages.add(origin?.kind === 'package' ? origin.name : undefined);
    if (!first.has(sign)) first.set(sign, node);
  }

  function visitCall(lead: Lead, call: CallExpression, isDropped: boolean): void {
    function reach(origin: Origin, isGuess = lead.isGuess): void {
      if (origin.kind !== 'code' || !isFunction(origin.node)) return;
      const keptCalls = lead.keptCalls + (isDropped || fileOf(origin.node) === fileOf(call) ? 0 : 1);
      if (keptCalls >= (leads.get(origin.node)?.keptCalls ?? Infinity)) return;
      if (leads.size >= MAX_FUNCTIONS) return note(lead, 'unseen', call);
      // A Map visits an entry again that was deleted and set.
      leads.delete(origin.node);
      leads.set(origin.node, { keptCalls, isGuess });
    }
    const name = nameOf(call.callee) ?? '';
    // `done(new Error())` is how a test with a callback throws.
    if (name === done && nodesIn(call.arguments[0]).some(({ type }) => type === 'NewExpression'))
      note(lead, 'check', call);
    const mayCheckUnseen = isDropped && lead.keptCalls === 0 && !ofMocha.includes(name);
    for (const origin of originsOf(call.callee)) {
      const sign = judgeCall(call, origin, counted);
      if (sign !== 'unseen' || mayCheckUnseen) note(lead, sign, call, origin);
      reach(origin);
      if (origin.kind === 'unknown' && call.callee.type === 'MemberExpression')
        for (const each of methodsNamed(fileOf(origin.node), name)) reach(each, true);
    }
    // A function may also be passed on, as in `list.forEach(check)`.
    for (const origin of call.arguments.filter(nameOf).flatMap(originsOf)) {
      if (isNodeAssert(origin)) note(lead, 'check', call);
      reach(origin);
    }
  }

  const visit = (lead: Lead, node: AnyNode, isDropped: boolean): void => {
    if (first.has('check')) return;
    if (node.type === 'IfStatement') lead.hasBranched = lead.keptCalls === 0 && lead !== own;
    else if (node.type === 'ThrowStatement') {
      nearestThrow = Math.min(nearestThrow, lead.keptCalls);
      // Nearly all code under test has a `throw`, which must not hide an assertion of the test that never ran.
      const mayHide = fileOf(node) !== fileOf(root) && nodesIn(root).includes(first.get('assertion') ?? node);
      if (lead.keptCalls === 0 && !mayHide) note(lead, 'check', node);
    } else if (node.type === 'MemberExpression' && nameOf(node) === 'should')
      note(lead, counted.isChais('should') ? 'assertion' : 'unseen', node);
    else if (node.type === 'CallExpression') visitCall(lead, node, isDropped);
    for (const child of childrenOf(node)) visit(lead, child, dropsResult(node, child, isDropped));
  };

  for (const [node, lead] of leads) visit(lead, node, true);
  const kind = SIGNS.find((sign) => first.has(sign)) ?? 'nothing';
  const from = unseenPackages.size === 1 ? [...unseenPackages][0] : undefined;
  const mayThrow = nearestThrow <= (kind === 'assertion' ? 0 : 1);
  return { kind, site: siteOfNode(first.get(kind) ?? root), from, mayThrow };
}

/** Whether the value of `child` is neither stored nor passed to a call. `isDropped` says the same of `node`. */
function dropsResult(node: AnyNode, child: AnyNode, isDropped: boolean): boolean {
  if (node.type.endsWith('Statement')) return node.type !== 'ForOfStatement' && node.type !== 'IfStatement';
  if (node.type === 'CallExpression') return isDropped && child === node.callee;
  const passesOn =
    isWrapper(node) || /^(?:Member|Await|Unary|Logical|Conditional|Array)Expression$/.test(node.type);
  return isFunction(node) || (isDropped && passesOn);
}

/** Whether other code decides when a test ends: by a `done` that is not its plain end, or by a promise that it makes. */
function waits(test: AnyNode, done: string | undefined): boolean {
  const nodes = nodesIn(test);
  const isPlain = nameOf(nodes.findLast(isCall)?.callee) === done && nodes.filter(isFunction).length === 1;
  const executors = nodes.flatMap((node) =>
    'callee' in node && nameOf(node.callee) === 'Promise' ? node.arguments : [],
  );
  // A promise whose `resolve` only goes to a global function, such as `setTimeout`, is a pause.
  const isPause = ([user]: AnyNode[]): boolean =>
    isCall(user) && user.callee.type === 'Identifier' && originsOf(user.callee)[0]?.kind === 'global';
  return (done !== undefined && !isPlain) || !executors.flatMap(parametersOf).flatMap(usesOf).every(isPause);
}
