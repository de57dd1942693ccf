import type { AnyNode } from 'acorn';
import { firstUserFrame } from '../stacks/frames.js';
import { sourceOf } from '../stacks/source-files.js';
import { assertionAt } from './assertion.js';
import { sidesOf, sourcesOf, usesOf } from './bindings.js';
import { childrenOf, isCall, isFunction, nameOf, nodesAtSite, nodesIn, unwrapped } from './tree.js';
import { originsOf } from './value-origins.js';

/** The ways to write a step of an assertion that `isWrittenAs` knows. */
export type Form =
  'unawaited call' | 'wrapped call' | 'spy method' | 'new operand' | 'new argument' | 'misused name';

/** The methods of sinon's spies that answer a question, without a call after them. */
const SPY_METHOD =
  /\b(?:(?:always|never)?[cC]alled(?:Once)?(?:With\w*|On|(?:Immediately)?(?:Before|After))|threw|returned)\b(?!\s*\()/;

/** A negation in one statement with a literal that is an argument, or the subject of `should`. */
const NEGATED_LITERAL =
  /\bnot(?:[\s.\w]*\(|[\s.\w]*\([^;]{0,500}?,)\s*(?:[[{]|new )|(?:[\]}]\s*\)?|\bnew [^;]{0,200}?\))\s*(?:,[^;]{0,200}?\))?[\s.\w]*\.not\b/;

/** Whether the step at a site has this form. `name` is the variable that its subject may misuse. */
export function isWrittenAs(site: unknown, form: Form, name?: string): boolean {
  // Honest tests raise these doubts too, so a look at the text spares most files the parser.
  const needs = form === 'spy method' ? SPY_METHOD : form.startsWith('new') ? NEGATED_LITERAL : undefined;
  if (needs?.test(sourceOf(firstUserFrame(site)?.file ?? '')?.text ?? '') === false) return false;
  const nodes = nodesAtSite(site);
  const assertion = assertionAt(nodes);
  if (!assertion) return false;
  const { chain, others } = assertion;
  // V8 places a step at its name, at the dot before it, or at the bracket after it.
  const step = nodes.find((node) => chain.includes(node)) ?? assertion.subject;
  const at = chain.indexOf(isCall(step) ? step.callee : step);
  // After a call such as `.property('a')`, the chain may be about another value.
  if (chain.slice(1, Math.max(0, at)).some(isCall)) return false;
  const call = chain[at + 1];
  const argument = at < 0 ? others[0] : isCall(call) ? call.arguments[0] : undefined;
  const subject = unwrapped(assertion.subject);
  const [only, second] = (subject.type === 'Identifier' && sourcesOf(subject.name, subject)) || [];
  const value = only && !second && only.path.length === 0 ? unwrapped(only.value) : subject;
  const expression = onlyExpressionOf(value);
  const isLast = !chain.slice(at + 1).some(({ type }) => type === 'MemberExpression');
  if (form === 'unawaited call')
    return isLast && callsAsync(value) && !usesOf(subject).some(([user]) => awaits(user));
  if (form === 'wrapped call') return callsAsync(expression);
  if (form === 'spy method')
    return subject.type === 'MemberExpression' && SPY_METHOD.test(nameOf(subject) ?? '');
  if (form !== 'misused name')
    return isNew(argument && unwrapped(argument)) || (form === 'new operand' && isNew(subject));
  const isUsed = isFunction(value) && nodesIn(value).some((node) => nameOf(node) === name);
  // A function that only reads or assigns the name tests that there is no such variable.
  return isLast && isUsed && nameOf(sidesOf(expression)[0] ?? expression) !== name;
}

/** Whether a node calls a function that the source declares as `async`. */
const callsAsync = (call: AnyNode | undefined): boolean =>
  isCall(call) &&
  originsOf(call.callee).every(
    (each) => each.kind === 'code' && isFunction(each.node) && each.node.async && !each.node.generator,
  );

const awaits = (node: AnyNode | undefined): boolean =>
  /^(?:AwaitExpression|ReturnStatement|then|catch|finally)$/.test(nameOf(node) ?? node?.type ?? '');

/** Whether an object is made on the spot. Any other constructor than these may return an object that exists already. */
const isNew = (node: AnyNode | undefined): boolean =>
  node?.type === 'NewExpression'
    ? ['Date', 'Map', 'Set', 'RegExp', 'Error'].includes(nameOf(node.callee) ?? '')
    : node?.type === 'ObjectExpression' || node?.type === 'ArrayExpression';

/** The expression of a function that has nothing else. */
function onlyExpressionOf(node: AnyNode): AnyNode | undefined {
  if (!isFunction(node)) return undefined;
  if (node.body.type !== 'BlockStatement') return node.body;
  const [first, second] = node.body.body;
  return first && !second ? childrenOf(first)[0] : undefined;
}
