import type { AnyNode, CallExpression } from 'acorn';
import { groupBy } from '../platform/group-by.js';
import { libraries } from '../platform/libraries.js';
import type { Site } from '../platform/site.js';
import { firstUserFrame } from '../stacks/frames.js';
import type { Definition } from '../stacks/locate.js';
import { sourceOf, weaklyPerFile } from '../stacks/source-files.js';
import { executedFrame } from '../stacks/source-maps.js';
import { importsOf } from './imports.js';
import { childrenOf, fileOf, isCall, isFunction, nameOf, nodesIn, siteOfNode, syntaxTreeOf } from './tree.js';

const TESTS = ['it', 'test', 'specify'];
const SUITES = ['describe', 'context', 'suite'];

/** The calls in a file of these functions of Mocha, with or without `.only`. */
const callsOf = (names: string[], file: string): CallExpression[] =>
  nodesIn(syntaxTreeOf(file))
    .filter(isCall)
    .filter(({ callee }) => {
      const name = nameOf('object' in callee && nameOf(callee) === 'only' ? callee.object : callee);
      return name !== undefined && names.includes(name);
    });

/** A call that defines a test or a suite. `parts` are the fixed texts in its title. Only a computed one lacks `title`. */
type Written = { call: CallExpression; title?: string; parts: string[]; body?: AnyNode };

function writtenAt(call: CallExpression): Written {
  const nodes = nodesIn(call.arguments[0]);
  const parts = nodes.flatMap((node) => {
    if (node.type === 'TemplateElement') return node.value.cooked || [];
    return (node.type === 'Literal' && String(node.value)) || [];
  });
  const title = nodes.some(({ type }) => type === 'Identifier') ? undefined : parts.join('');
  return { call, title, parts, body: call.arguments.find(isFunction) };
}

const mayGive = ({ title, parts }: Written, given: string): boolean =>
  title === undefined ? parts.length > 0 && parts.every((part) => given.includes(part)) : title === given;

/** Strips code of what a TypeScript loader changes: spacing, quotes, semicolons, and the way it names imports. */
const squeezed = (code: string): string =>
  code.replace(/\(0, ?\w+\.(\w+)\)|\b(?:import_\w+|\w+_\d)\./g, '$1').replace(/[\s;'"`]/g, '');

const textOf = (node: AnyNode): string =>
  squeezed(sourceOf(fileOf(node))?.text.slice(node.start, node.end) ?? '');

const testsIn = weaklyPerFile((file) => callsOf(TESTS, file).map(writtenAt));
const byText = weaklyPerFile((file) => groupBy(nodesIn(syntaxTreeOf(file)).filter(isFunction), textOf));

/** Finds the function of a test or a hook. A loader may have rewritten its text, and its title may be computed. */
export function functionOf({ file: spec = '', title, body = '' }: Definition): AnyNode | undefined {
  const hasBody = (file: string): boolean => sourceOf(file)?.text.includes(body) === true;
  // A harness that the spec imports may define the test.
  for (const file of hasBody(spec) ? [spec] : [spec, ...importsOf(spec).filter(hasBody)]) {
    const titled = testsIn(file).flatMap((each) => (mayGive(each, title) && each.body) || []);
    const [texts, text] = [titled.map(textOf), squeezed(body)];
    const node =
      titled[texts.indexOf(text)] ??
      byText(file).get(text)?.[0] ??
      titled[texts.length > 1 ? texts.indexOf(libraries.levenshtein().closest(text, texts)) : 0];
    if (node) return node;
  }
  return undefined;
}

/** Whether the statement at a site is part of a function's text. */
export function standsIn(site: unknown, body: string): boolean {
  const called = firstUserFrame(site);
  const frame = called && executedFrame(called);
  const text = frame?.line ? sourceOf(frame.file)?.line(frame.line) : undefined;
  // The brackets at the end of the line may lie outside the function.
  const statement = squeezed(text?.slice((frame?.column ?? 1) - 1) ?? '').replace(/[)}]+$/, '');
  return statement !== '' && squeezed(body).includes(statement);
}

/** The fixed titles of all calls that may define a test or a suite. If the file cannot be parsed, all its strings. */
export function titlesIn(file: string): string[] {
  const tree = syntaxTreeOf(file);
  if (!tree)
    return Array.from(sourceOf(file)?.text.matchAll(/(['"`])(.*?)\1/g) ?? [], ([, , text]) => text ?? '');
  const isCode = (node: AnyNode | undefined): boolean => isFunction(node) || nameOf(node) !== undefined;
  return nodesIn(tree).flatMap(
    (node) => (isCall(node) && isCode(node.arguments[1]) && writtenAt(node).title) || [],
  );
}

export const findOnly = (file: string): Site[] =>
  callsOf([...TESTS, ...SUITES], file).flatMap((call) =>
    nameOf(call.callee) === 'only' ? siteOfNode(call) : [],
  );

/** Whether a node has an `await` before an offset. Nested functions do not count. */
const awaitsBefore = (offset: number, node: AnyNode): boolean =>
  node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await)
    ? node.start < offset
    : childrenOf(node).some((child) => !isFunction(child) && awaitsBefore(offset, child));

/** Finds the tests that follow an `await` in a `describe`, except those that Mocha still registered in time. */
export function testsBehindAwait(file: string, defined: Definition[]): { site: Site; title: string }[] {
  const bodies = new Set(defined.map(({ body = '' }) => squeezed(body)));
  const suites = callsOf(SUITES, file).flatMap((call) => call.arguments.filter(isFunction));
  return testsIn(file).flatMap((written) => {
    const { call, title, body } = written;
    if (!body || !suites.some((suite) => call.end < suite.end && awaitsBefore(call.start, suite))) return [];
    // A test with a computed title is recognised by its function or, as a loader may rewrite that, by its fixed text.
    if (defined.some((test) => mayGive(written, test.title)) || (!title && bodies.has(textOf(body))))
      return [];
    return { site: siteOfNode(call), title: title === undefined ? 'this test' : `"${title}"` };
  });
}
