import type { AnyNode } from 'acorn';
import { firstUserFrame } from '../stacks/frames.js';
import { sourceOf } from '../stacks/source-files.js';
import { assertionAt } from './assertion.js';
import { referencesTo, sidesOf, sourceAt } from './bindings.js';
import { readableFrame } from './statements.js';
import { childrenOf, isFunction, nameOf, nodesAt, nodesIn, unwrapped } from './tree.js';
import { callsAsync } from './value-origins.js';

/** What the source shows of one step of an assertion. */
export interface WrittenStep {
  subjectMember: string | undefined;
  isLast: boolean;
  isUnawaitedAsyncCall: boolean;
  onlyCallsAsync: boolean;
  hasNewArgument: boolean;
  hasNewSubject: boolean;
  misuses: (name: string) => boolean;
}

/** Reads the step of an assertion at a site. A file in which `needs` finds nothing is not parsed. */
export function stepAt(site: unknown, needs?: RegExp): WrittenStep | undefined {
  if (needs?.test(sourceOf(firstUserFrame(site)?.file ?? '')?.text ?? '') === false) return undefined;
  const frame = readableFrame(site);
  const nodes = frame ? nodesAt(frame) : [];
  const assertion = assertionAt(nodes);
  if (!frame || !assertion) return undefined;
  const { file } = frame;
  const { chain, others } = assertion;
  // V8 places a step at its name, at the dot before it, or at the bracket after it.
  const step = nodes.find((node) => chain.includes(node)) ?? assertion.subject;
  const at = chain.indexOf(step.type === 'CallExpression' ? step.callee : step);
  // After a call such as `.property('a')`, the chain may be about another value.
  if (chain.slice(1, Math.max(0, at)).some(({ type }) => type === 'CallExpression')) return undefined;
  const call = chain[at + 1];
  const argument = at < 0 ? others[0] : call?.type === 'CallExpression' ? call.arguments[0] : undefined;
  const subject = unwrapped(assertion.subject);
  const references = (subject.type === 'Identifier' && referencesTo(file, subject.name, subject)) || [];
  const [only, second] = references.flatMap((reference) => sourceAt(reference) ?? []);
  const value = only && !second && only.path.length === 0 ? unwrapped(only.value) : subject;
  const expression = onlyExpressionOf(value);
  const used = isFunction(value) ? nodesIn(value).map(nameOf) : [];
  return {
    subjectMember: subject.type === 'MemberExpression' ? nameOf(subject) : undefined,
    isLast: !chain.slice(at + 1).some(({ type }) => type === 'MemberExpression'),
    isUnawaitedAsyncCall: callsAsync(file, value) && !references.some(([, user]) => awaits(user)),
    onlyCallsAsync: callsAsync(file, expression),
    hasNewArgument: argument !== undefined && isNew(unwrapped(argument)),
    hasNewSubject: isNew(subject),
    // A function that only reads or assigns the name tests that there is no such variable.
    misuses: (name) => used.includes(name) && nameOf(sidesOf(expression)[0] ?? expression) !== name,
  };
}

const awaits = (node: AnyNode | undefined): boolean =>
  /^(?:AwaitExpression|ReturnStatement|then|catch|finally)$/.test(nameOf(node) ?? node?.type ?? '');

/** Whether an object is made on the spot. Any other constructor than these may return an object that exists already. */
const isNew = (node: AnyNode): boolean =>
  node.type === 'NewExpression'
    ? ['Date', 'Map', 'Set', 'RegExp', 'Error'].includes(nameOf(node.callee) ?? '')
    : node.type === 'ObjectExpression' || node.type === 'ArrayExpression';

/** The expression of a function that has nothing else. */
function onlyExpressionOf(node: AnyNode): AnyNode | undefined {
  if (!isFunction(node)) return undefined;
  if (node.body.type !== 'BlockStatement') return node.body;
  const [first, second] = node.body.body;
  return first && !second ? childrenOf(first)[0] : undefined;
}
