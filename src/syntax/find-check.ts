import type { AnyNode } from 'acorn';
import { isBareAssert, judgeCall, type Found, type Surroundings } from './checking-calls.js';
import { declaredAt, originsOf, siteOfNode, sourceTextOf, type Origin } from './declared.js';
import { functionOf } from './definitions.js';
import { isTestHelper } from '../stacks/test-code.js';
import type { Definition } from '../stacks/locate.js';
import { childrenOf, isFunction, nameOf } from './tree.js';

/** The first of these that a test has is the answer. */
const RANKS: Found['kind'][] = ['check', 'assertion', 'library', 'unsure', 'nothing'];

/** The most functions to read for one test. */
const MAX_FUNCTIONS = 50;

/** The nodes that do not store or pass on the result of a call in them. */
const DISCARDS = /^(?:ExpressionStatement|ArrowFunctionExpression|ReturnStatement|AwaitExpression)$/;

/** A title which says that getting to the end is the check: "does not throw", "works without crashing". */
const ONLY_SURVIVES =
  /(?:\b(?:not|no|never|without)|n't) (?:\w+ ){0,2}(?:throw|rais|crash|error|exception|reject|fail|hang)/i;

/** What one function shows by itself, and the code that it leads to. */
interface Reading {
  found: Found;
  leads: Origin[];
}

/** Many tests call the same helpers. */
const readings = new WeakMap<AnyNode, Reading>();

/** A guess at a library ranks just below a library whose call sounds like a check. */
const rankOf = (found: Found): number =>
  RANKS.indexOf(found.kind) + (found.kind === 'library' && found.isGuess ? 0.5 : 0);

const better = (one: Found, other: Found | undefined): Found =>
  other && rankOf(other) < rankOf(one) ? other : one;

/** Searches a test, and the functions of its spec and its helpers that it names. `isChais` is asked about globals. */
export function findCheck(test: Definition, isChais: (name: string) => boolean): Found {
  const { file: spec = '', body = '' } = test;
  const start = functionOf(test);
  // Without its file we cannot follow the test's calls.
  if (!start)
    return { kind: /[{>][^]*(?:\(|throw)/.test(body) && !/\bexpect\(/.test(body) ? 'unsure' : 'nothing' };
  const isHelper = (file: string): boolean => file === spec || isTestHelper(file);
  const queue = new Map<AnyNode, string>([[start, spec]]);
  let best: Found = {
    kind: waitsForSignal(spec, start) || ONLY_SURVIVES.test(test.title) ? 'unsure' : 'nothing',
  };
  for (const [node, file] of queue) {
    const reading = readings.get(node) ?? read(node, { file, isChais, isHelper });
    readings.set(node, reading);
    best = better(best, reading.found);
    if (best.kind === 'check') break;
    for (const lead of reading.leads) {
      if (lead.kind !== 'code' || !isHelper(lead.file)) continue;
      if (queue.size < MAX_FUNCTIONS) queue.set(lead.node, lead.file);
      else best = better(best, { kind: 'unsure' });
    }
  }
  return best;
}

function read(root: AnyNode, surroundings: Surroundings): Reading {
  const { file, isChais } = surroundings;
  let found: Found = { kind: 'nothing' };
  const leads: Origin[] = [];
  function visit(node: AnyNode, parent?: AnyNode): void {
    if (node.type === 'ThrowStatement') found = { kind: 'check' };
    else if (node.type === 'MemberExpression' && nameOf(node) === 'should') {
      const site = siteOfNode(file, node);
      found = better(
        found,
        isChais('should') ? { kind: 'assertion', site } : { kind: 'library', name: 'should', site },
      );
    } else if (node.type === 'CallExpression') {
      const isUsed = !DISCARDS.test(parent?.type ?? '');
      for (const origin of originsOf(file, node.callee)) {
        found = better(found, judgeCall(node, origin, isUsed, surroundings));
        leads.push(origin);
      }
      // A function may also be passed on by its name, or be a method of an object that we cannot trace.
      const passed = node.arguments.flatMap((each) =>
        each.type === 'Identifier' ? originsOf(file, each) : [],
      );
      const handedOver = node.arguments.filter((each) => nameOf(each) !== undefined);
      if (handedOver.some((each) => originsOf(file, each).some(isBareAssert))) found = { kind: 'check' };
      leads.push(...passed.filter((each) => each.kind === 'code' && isFunction(each.node)));
      if (node.callee.type === 'MemberExpression')
        for (const { value } of declaredAt(file, `.${nameOf(node.callee)}`, node))
          if (isFunction(value)) leads.push({ kind: 'code', file, node: value });
    }
    for (const child of childrenOf(node)) if (found.kind !== 'check') visit(child, node);
  }
  visit(root);
  return { found, leads };
}

/** Whether a test ends only when the code under test calls back. It fails if that never happens. */
function waitsForSignal(file: string, test: AnyNode): boolean {
  if (!isFunction(test)) return false;
  const text = sourceTextOf(file, test.body).replace(/\bset(?:Timeout|Immediate)\(\w+/g, '');
  if (/\bnew Promise\b[^]*\.(?:on|once|addEventListener)\(|\bonce\(|\breject\(/.test(text)) return true;
  const done = test.params.map(nameOf).find((name) => name !== 'this');
  if (done === undefined) return false;
  const statements = test.body.type === 'BlockStatement' ? test.body.body : [test.body];
  const isPlainCall = (node: AnyNode): boolean => sourceTextOf(file, node).replace(';', '') === `${done}()`;
  return !statements.some(isPlainCall) && text.split(/[^\w$]+/).includes(done);
}
