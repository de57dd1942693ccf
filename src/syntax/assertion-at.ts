import type { AnyNode } from 'acorn';
import { callsAsync } from './async-calls.js';
import { declaredAt, sourceTextOf } from './declared.js';
import { readableFrame } from './statements.js';
import { isFunction, isWrapper, nameOf, nodesAt, unwrapped, walk } from './tree.js';

/** What the source shows of one step of an assertion. */
export interface WrittenAssertion {
  subjectText: string;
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

/** Reads the assertion whose step is at a site, in the `expect`, `should` or `assert` style. */
export function assertionAt(site: unknown): WrittenAssertion | undefined {
  const frame = readableFrame(site);
  if (!frame) return undefined;
  const { file } = frame;
  const nodes = nodesAt(frame).filter((node) => !isWrapper(node) && node.type !== 'SequenceExpression');
  const at = nodes.findIndex(({ type }) => type === 'MemberExpression' || type === 'CallExpression');
  const [link, outer] = [nodes[at], nodes[at + 1]];
  if (!link) return undefined;
  const isCalled =
    link.type === 'MemberExpression' && outer?.type === 'CallExpression' && outer.start === link.start;
  const [step, next] = isCalled ? [outer, nodes[at + 2]] : [link, outer];
  const args = step.type === 'CallExpression' ? step.arguments : [];
  const chained = subjectOf(link.type === 'CallExpression' ? link.callee : link);
  const [written, argument] = chained ? [chained, args[0]] : args;
  if (!written) return undefined;
  const subject = unwrapped(written);
  const values = subject.type === 'Identifier' ? declaredAt(file, subject.name, subject) : [];
  const [only] = values.length === 1 && !values[0]?.member ? values : [];
  const value = only?.value ? unwrapped(only.value) : subject;
  const subjectText = sourceTextOf(file, subject);
  const isAwaited = (scope: AnyNode): boolean => {
    const name = subjectText.replaceAll('$', '\\$');
    return new RegExp(`(?:await|return) ${name}\\b|\\b${name}\\.(?:then|catch|finally)\\b`).test(
      sourceTextOf(file, scope),
    );
  };
  return {
    subjectText,
    isLast: next?.type !== 'MemberExpression',
    isUnawaitedAsyncCall: callsAsync(file, value) && !(only && isAwaited(only.scope)),
    onlyCallsAsync: onlyCallsAsync(file, value),
    hasNewArgument: argument !== undefined && isNew(argument),
    hasNewSubject: isNew(subject),
    misuses: (name) => isFunction(value) && uses(file, value, name),
  };
}

/** The `a` of `expect(a).to.b` or `a.should.b`. An `assert.b(a)` has none. */
function subjectOf(outer: AnyNode): AnyNode | undefined {
  const node = unwrapped(outer);
  if (node.type === 'MemberExpression')
    return nameOf(node) === 'should' ? node.object : subjectOf(node.object);
  if (node.type !== 'CallExpression') return undefined;
  // After a call such as `.property('a')`, the chain may be about another value.
  return nameOf(node.callee) === 'expect' ? node.arguments[0] : undefined;
}

function isNew(outer: AnyNode): boolean {
  const node = unwrapped(outer);
  // Any other constructor may return an object that exists already.
  if (node.type === 'NewExpression') return /^(?:Date|Map|Set|RegExp|Error)$/.test(nameOf(node.callee) ?? '');
  return node.type === 'ObjectExpression' || node.type === 'ArrayExpression';
}

function onlyCallsAsync(file: string, node: AnyNode): boolean {
  if (!isFunction(node)) return false;
  const [first, second] = node.body.type === 'BlockStatement' ? node.body.body : [node.body];
  const call = first?.type === 'ReturnStatement' ? first.argument : first;
  return !second && callsAsync(file, call ?? undefined);
}

function uses(file: string, user: AnyNode, name: string): boolean {
  // A function that only reads or assigns the name tests that there is no such variable.
  const [first, second] = isFunction(user)
    ? sourceTextOf(file, user.body)
        .split(/[\s{};]+|\breturn\b/)
        .filter(Boolean)
    : [];
  if (first === name && (second ?? '=') === '=') return false;
  let isUsed = false;
  walk(user, (node) => {
    isUsed ||= node.type === 'Identifier' && node.name === name;
  });
  return isUsed;
}
