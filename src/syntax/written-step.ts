import type { AnyNode } from 'acorn';
import { firstUserFrame } from '../stacks/frames.js';
import { sourceOf } from '../stacks/source-files.js';
import { assertionAt } from './assertion.js';
import { referencesTo, sourcesOf } from './bindings.js';
import { callsAsync } from './value-origins.js';
import { readableFrame } from './statements.js';
import { ancestorsOf, isFunction, nameOf, nodesAt, nodesIn, unwrapped } from './tree.js';

/** What the source shows of one step of an assertion. */
export interface WrittenStep {
  /** The `b` of a subject such as `a.b`. */
  subjectMember: string | undefined;
  /** Whether the chain ends with this step. */
  isLast: boolean;
  /** Whether the subject calls an async function, or is a variable that holds such a result and is never awaited. */
  isUnawaitedAsyncCall: boolean;
  /** Whether the subject is a function that does nothing but call an async function. */
  onlyCallsAsync: boolean;
  /** Whether the subject is compared with an object that is made on the spot. */
  hasNewArgument: boolean;
  hasNewSubject: boolean;
  /** Whether the subject is a function that uses this variable. */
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
  const [inner] = nodes;
  const position =
    inner?.type === 'MemberExpression'
      ? inner.end
      : inner?.type === 'CallExpression'
        ? inner.callee.end
        : (inner?.start ?? 0);
  const at = chain.findLastIndex(
    (link) => link.type === 'MemberExpression' && link.property.start <= position,
  );
  // After a call such as `.property('a')`, the chain may be about another value.
  if (chain.slice(1, Math.max(0, at)).some(({ type }) => type === 'CallExpression')) return undefined;
  const call = chain[at + 1];
  const argument = at < 0 ? others[0] : call?.type === 'CallExpression' ? call.arguments[0] : undefined;
  const subject = unwrapped(assertion.subject);
  const [only, second] = (subject.type === 'Identifier' && sourcesOf(subject.name, nodes)) || [];
  const value = only && !second && only.path.length === 0 ? unwrapped(only.value) : subject;
  const expression = onlyExpressionOf(value);
  return {
    subjectMember: subject.type === 'MemberExpression' ? nameOf(subject) : undefined,
    isLast: !chain.slice(at + 1).some(({ type }) => type === 'MemberExpression'),
    isUnawaitedAsyncCall: callsAsync(file, value) && !isAwaited(file, subject),
    onlyCallsAsync: callsAsync(file, expression),
    hasNewArgument: argument !== undefined && isNew(unwrapped(argument)),
    hasNewSubject: isNew(subject),
    // A function that only reads or assigns the name tests that there is no such variable.
    misuses: (name) =>
      isFunction(value) &&
      nameOf(expression?.type === 'AssignmentExpression' ? expression.left : (expression ?? undefined)) !==
        name &&
      nodesIn(value).some((node) => node.type === 'Identifier' && node.name === name),
  };
}

const isAwaited = (file: string, subject: AnyNode): boolean =>
  subject.type === 'Identifier' &&
  referencesTo(file, subject).some((reference) => {
    const [, user] = ancestorsOf(file, reference);
    const isChained = ['then', 'catch', 'finally'].includes(nameOf(user) ?? '');
    return isChained || user?.type === 'AwaitExpression' || user?.type === 'ReturnStatement';
  });

/** Any other constructor than these may return an object that exists already. */
const isNew = (node: AnyNode): boolean =>
  node.type === 'NewExpression'
    ? ['Date', 'Map', 'Set', 'RegExp', 'Error'].includes(nameOf(node.callee) ?? '')
    : node.type === 'ObjectExpression' || node.type === 'ArrayExpression';

/** The expression of a function that has nothing else. */
function onlyExpressionOf(node: AnyNode): AnyNode | null | undefined {
  if (!isFunction(node)) return undefined;
  const [first, second] = node.body.type === 'BlockStatement' ? node.body.body : [node.body];
  if (second) return undefined;
  return first?.type === 'ReturnStatement'
    ? first.argument
    : first?.type === 'ExpressionStatement'
      ? first.expression
      : first;
}
