import type { AnyNode, CallExpression } from 'acorn';
import { groupBy } from '../platform/group-by.js';
import type { Site } from '../platform/site.js';
import { pathOfChain, siteOfNode, sourceTextOf } from './declared.js';
import type { Definition } from '../stacks/locate.js';
import { perFile } from '../stacks/source-files.js';
import { squeezed } from './statements.js';
import { childrenOf, isFunction, syntaxTreeOf, walk } from './tree.js';

const TEST = /^(?:it|test|specify)(?:\.only)?$/;
const SUITE = /^(?:describe|context|suite)(?:\.only)?$/;

const calleeOf = ({ callee }: CallExpression): string => pathOfChain(callee).names.join('.');

function titleOf({ arguments: [title] }: CallExpression): string | undefined {
  if (title?.type === 'Literal') return String(title.value);
  return title?.type === 'TemplateLiteral' && title.quasis.length === 1
    ? (title.quasis[0]?.value.cooked ?? '')
    : undefined;
}

const contentsOf = perFile((file) => {
  const [calls, functions] = [[] as CallExpression[], [] as AnyNode[]];
  walk(syntaxTreeOf(file), (node) => {
    if (node.type === 'CallExpression' && (TEST.test(calleeOf(node)) || SUITE.test(calleeOf(node))))
      calls.push(node);
    else if (isFunction(node)) functions.push(node);
  });
  const tests = calls.filter((call) => TEST.test(calleeOf(call)) && isFunction(call.arguments[1]));
  return {
    calls,
    functions,
    byTitle: groupBy(tests, (call) => titleOf(call) ?? ''),
    byLength: groupBy(functions, ({ start, end }) => String(end - start)),
  };
});

const bySqueezedText = perFile((file) =>
  groupBy(contentsOf(file).functions, (node) => squeezed(sourceTextOf(file, node))),
);

/** Finds a test's function in its file. A loader may have rewritten its text, and its title may be computed. */
export function functionOf({ file = '', title, body = '' }: Definition): AnyNode | undefined {
  const { byTitle, byLength } = contentsOf(file);
  const titled = (byTitle.get(title) ?? []).map((call) => call.arguments[1] as AnyNode);
  const isSame = (node: AnyNode): boolean => sourceTextOf(file, node) === body;
  return (
    titled.find(isSame) ??
    byLength.get(String(body.length))?.find(isSame) ??
    (titled.length === 1 ? titled[0] : bySqueezedText(file).get(squeezed(body))?.[0])
  );
}

export const findOnly = (file: string): Site[] =>
  contentsOf(file).calls.flatMap((call) => (calleeOf(call).endsWith('.only') ? siteOfNode(file, call) : []));

/** Returns the offset of a function's first `await`, or Infinity. Nested functions do not count. */
function firstAwait(node: AnyNode): number {
  if (node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await)) return node.start;
  return childrenOf(node).reduce(
    (first, child) => (isFunction(child) ? first : Math.min(first, firstAwait(child))),
    Infinity,
  );
}

/** Finds the tests that follow an `await` in a `describe`, except those that Mocha still registered in time. */
export function testsBehindAwait(file: string, defined: Definition[]): { site: Site; title: string }[] {
  const { calls } = contentsOf(file);
  const titles = new Set(defined.map(({ title }) => title));
  const bodies = defined.map(({ body = '' }) => squeezed(body));
  const stretches = calls.flatMap((call) => {
    const body = call.arguments[1];
    return SUITE.test(calleeOf(call)) && isFunction(body) ? { from: firstAwait(body), to: body.end } : [];
  });
  return calls.flatMap((call) => {
    const [name, body] = call.arguments;
    if (!TEST.test(calleeOf(call)) || !name || !isFunction(body)) return [];
    if (!stretches.some(({ from, to }) => from < call.start && call.end <= to)) return [];
    const title = titleOf(call);
    // A test with a computed title is recognised by its function or, as a loader may rewrite that, by its fixed text.
    const parts = sourceTextOf(file, name).match(/(?<=^['"`]|\})[^'"`$]+/g) ?? [];
    const isDefined =
      title === undefined
        ? bodies.includes(squeezed(sourceTextOf(file, body))) ||
          (parts.length > 0 && [...titles].some((each) => parts.every((part) => each.includes(part))))
        : titles.has(title);
    return isDefined
      ? []
      : { site: siteOfNode(file, call), title: title === undefined ? 'this test' : `"${title}"` };
  });
}
