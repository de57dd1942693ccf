import type { AnyNode, CallExpression } from 'acorn';
import { groupBy } from '../platform/group-by.js';
import type { Site } from '../platform/site.js';
import type { Definition } from '../stacks/locate.js';
import { perFile, sourceOf } from '../stacks/source-files.js';
import { importsOf } from './imports.js';
import type { Code } from './value-origins.js';
import { squeezed } from './statements.js';
import {
  childrenOf,
  isFunction,
  nameOf,
  nodesIn,
  siteOfNode,
  syntaxTreeOf,
  textOfNode,
  unwrapped,
} from './tree.js';

const TESTS = new Set(['it', 'test', 'specify']);
const SUITES = new Set(['describe', 'context', 'suite']);

/** The function of Mocha that a call names, with or without `.only`. */
function calleeOf(call: CallExpression): string {
  const callee = unwrapped(call.callee);
  if (callee.type !== 'MemberExpression') return nameOf(callee) ?? '';
  return (nameOf(callee) === 'only' && nameOf(callee.object)) || '';
}

function titleOf({ arguments: [title] }: CallExpression): string | undefined {
  if (title?.type === 'Literal') return String(title.value);
  return title?.type === 'TemplateLiteral' && title.quasis.length === 1
    ? (title.quasis[0]?.value.cooked ?? '')
    : undefined;
}

const callsIn = perFile((file) =>
  nodesIn(syntaxTreeOf(file))
    .filter((node) => node.type === 'CallExpression')
    .filter((call) => TESTS.has(calleeOf(call)) || SUITES.has(calleeOf(call))),
);

const functionsIn = (file: string): AnyNode[] => nodesIn(syntaxTreeOf(file)).filter(isFunction);

const byTitle = perFile((file) =>
  groupBy(callsIn(file), (call) => (TESTS.has(calleeOf(call)) && titleOf(call)) || ''),
);
const byLength = perFile((file) => groupBy(functionsIn(file), ({ start, end }) => String(end - start)));
const bySqueezedText = perFile((file) =>
  groupBy(functionsIn(file), (node) => squeezed(textOfNode(file, node))),
);

/** Finds the function of a test or a hook. A loader may have rewritten its text, and its title may be computed. */
export function functionOf({ file: spec = '', title, body = '' }: Definition): Code | undefined {
  const hasBody = (file: string): boolean => sourceOf(file)?.text.includes(body) === true;
  // A harness that the spec imports may define the test.
  for (const file of hasBody(spec) ? [spec] : [spec, ...importsOf(spec).filter(hasBody)]) {
    const titled = (byTitle(file).get(title) ?? []).flatMap((call): AnyNode[] =>
      isFunction(call.arguments[1]) ? [call.arguments[1]] : [],
    );
    const isSame = (node: AnyNode): boolean => textOfNode(file, node) === body;
    const node =
      titled.find(isSame) ??
      byLength(file).get(String(body.length))?.find(isSame) ??
      (titled.length === 1 ? titled[0] : bySqueezedText(file).get(squeezed(body))?.[0]);
    if (node) return { file, node };
  }
  return undefined;
}

export const findOnly = (file: string): Site[] =>
  callsIn(file).flatMap((call) => (nameOf(call.callee) === 'only' ? siteOfNode(file, call) : []));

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
  const calls = callsIn(file);
  const titles = new Set(defined.map(({ title }) => title));
  const bodies = defined.map(({ body = '' }) => squeezed(body));
  const stretches = calls.flatMap((call) => {
    const body = call.arguments[1];
    return SUITES.has(calleeOf(call)) && isFunction(body) ? { from: firstAwait(body), to: body.end } : [];
  });
  return calls.flatMap((call) => {
    const [name, body] = call.arguments;
    if (!TESTS.has(calleeOf(call)) || !name || !isFunction(body)) return [];
    if (!stretches.some(({ from, to }) => from < call.start && call.end <= to)) return [];
    const title = titleOf(call);
    // A test with a computed title is recognised by its function or, as a loader may rewrite that, by its fixed text.
    const parts = nodesIn(name).flatMap(
      (node) =>
        (node.type === 'TemplateElement'
          ? node.value.cooked
          : node.type === 'Literal' && String(node.value)) || [],
    );
    const isDefined =
      title === undefined
        ? bodies.includes(squeezed(textOfNode(file, body))) ||
          (parts.length > 0 && [...titles].some((each) => parts.every((part) => each.includes(part))))
        : titles.has(title);
    return isDefined
      ? []
      : { site: siteOfNode(file, call), title: title === undefined ? 'this test' : `"${title}"` };
  });
}
