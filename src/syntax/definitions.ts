import type { AnyNode, CallExpression } from 'acorn';
import { groupBy } from '../platform/group-by.js';
import { libraries } from '../platform/libraries.js';
import type { Site } from '../platform/site.js';
import type { Definition } from '../stacks/locate.js';
import { perFile, sourceOf } from '../stacks/source-files.js';
import { importsOf } from './imports.js';
import { squeezed } from './statements.js';
import { ancestorsOf, childrenOf, isFunction, nameOf, nodesIn, siteOfNode, syntaxTreeOf } from './tree.js';
import type { Code } from './value-origins.js';

const COMPUTED = '(computed)';
const TESTS = ['it', 'test', 'specify'];
const SUITES = ['describe', 'context', 'suite'];

/** Whether a node calls one of these functions of Mocha, with or without `.only`. */
function calls(names: string[], node: AnyNode | undefined): node is CallExpression {
  if (node?.type !== 'CallExpression') return false;
  const { callee } = node;
  return names.includes(
    nameOf('object' in callee && nameOf(callee) === 'only' ? callee.object : callee) ?? '',
  );
}

/** The parts of a call's title that are not computed. */
const fixedTextsOf = ({ arguments: [title] }: CallExpression): string[] =>
  nodesIn(title).flatMap((node) => {
    if (node.type === 'TemplateElement') return node.value.cooked ?? [];
    return node.type === 'Literal' ? String(node.value) : [];
  });

const titleOf = (call: CallExpression): string | undefined =>
  nodesIn(call.arguments[0]).some(({ type }) => type === 'Identifier')
    ? undefined
    : fixedTextsOf(call).join('');

/** Whether a call with a computed title may have given this one. */
const fits = (call: CallExpression, title: string): boolean =>
  fixedTextsOf(call).some(Boolean) && fixedTextsOf(call).every((part) => title.includes(part));

const textOf = (file: string, { start, end }: AnyNode): string =>
  squeezed(sourceOf(file)?.text.slice(start, end) ?? '');

const testsIn = (file: string): CallExpression[] =>
  nodesIn(syntaxTreeOf(file)).filter((node) => calls(TESTS, node));
const byTitle = perFile((file) => groupBy(testsIn(file), (call) => titleOf(call) ?? COMPUTED));
const byText = perFile((file) =>
  groupBy(nodesIn(syntaxTreeOf(file)).filter(isFunction), (node) => textOf(file, node)),
);

/** Finds the function of a test or a hook. A loader may have rewritten its text, and its title may be computed. */
export function functionOf({ file: spec = '', title, body = '' }: Definition): Code | undefined {
  const hasBody = (file: string): boolean => sourceOf(file)?.text.includes(body) === true;
  // A harness that the spec imports may define the test.
  for (const file of hasBody(spec) ? [spec] : [spec, ...importsOf(spec).filter(hasBody)]) {
    const named =
      byTitle(file).get(title) ??
      byTitle(file)
        .get(COMPUTED)
        ?.filter((call) => fits(call, title));
    const titled = (named ?? []).flatMap(childrenOf).filter(isFunction);
    const [texts, text] = [titled.map((each) => textOf(file, each)), squeezed(body)];
    const node =
      titled[texts.indexOf(text)] ??
      byText(file).get(text)?.[0] ??
      titled[texts.length > 1 ? texts.indexOf(libraries.levenshtein().closest(text, texts)) : 0];
    if (node) return { file, node };
  }
  return undefined;
}

/** The fixed titles of all calls that may define a test or a suite. If the file cannot be parsed, all its strings. */
export function titlesIn(file: string): string[] {
  const tree = syntaxTreeOf(file);
  if (!tree)
    return Array.from(sourceOf(file)?.text.matchAll(/(['"`])(.*?)\1/g) ?? [], ([, , text]) => text ?? '');
  const isCode = (node: AnyNode | undefined): boolean => isFunction(node) || nameOf(node) !== undefined;
  return nodesIn(tree).flatMap(
    (node) => (node.type === 'CallExpression' && isCode(node.arguments[1]) && titleOf(node)) || [],
  );
}

export const findOnly = (file: string): Site[] =>
  nodesIn(syntaxTreeOf(file))
    .filter((node) => calls([...TESTS, ...SUITES], node) && nameOf(node.callee) === 'only')
    .map((call) => siteOfNode(file, call));

/** Whether a node has an `await` before an offset. Nested functions do not count. */
const awaitsBefore = (offset: number, node: AnyNode): boolean =>
  node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await)
    ? node.start < offset
    : childrenOf(node).some((child) => !isFunction(child) && awaitsBefore(offset, child));

/** Finds the tests that follow an `await` in a `describe`, except those that Mocha still registered in time. */
export function testsBehindAwait(file: string, defined: Definition[]): { site: Site; title: string }[] {
  const bodies = new Set(defined.map(({ body = '' }) => squeezed(body)));
  return testsIn(file).flatMap((call) => {
    const [body, title] = [call.arguments[1], titleOf(call)];
    const isBehind = (node: AnyNode, at: number, all: AnyNode[]): boolean =>
      isFunction(node) && node.async && calls(SUITES, all[at + 1]) && awaitsBefore(call.start, node);
    if (!isFunction(body) || !ancestorsOf(file, call).some(isBehind)) return [];
    // A test with a computed title is recognised by its function or, as a loader may rewrite that, by its fixed text.
    if (defined.some((test) => (title === undefined ? fits(call, test.title) : test.title === title)))
      return [];
    if (title === undefined && bodies.has(textOf(file, body))) return [];
    return { site: siteOfNode(file, call), title: title === undefined ? 'this test' : `"${title}"` };
  });
}
