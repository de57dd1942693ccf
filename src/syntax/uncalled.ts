import type { AnyNode } from 'acorn';
import type { Site } from '../platform/site.js';
import { importsOf } from './imports.js';
import { siteAt, type Frame } from '../stacks/frames.js';
import { definitionFrame, type Definition } from '../stacks/locate.js';
import { perFile, sourceOf } from '../stacks/source-files.js';
import { originalOfDisk } from '../stacks/source-maps.js';
import { standsIn, uncalledWords } from './statements.js';
import { isWrapper, nameOf, nodesAt, syntaxTreeOf, unwrapped, walk } from './tree.js';

/** The chains in a file that end without a call, each with its last word. */
const uncalledIn = perFile((file) => {
  const chains: { frame: Frame; word: string }[] = [];
  walk(syntaxTreeOf(file), (node) => {
    const isExpect = node.type === 'CallExpression' && nameOf(node.callee) === 'expect';
    const isShould = node.type === 'MemberExpression' && nameOf(node) === 'should';
    const end = (isExpect ? unwrapped(node.callee) : isShould ? node : undefined)?.end;
    if (!end) return;
    // Point at the start of `expect` or `should`. Both have six letters.
    const start = end - 'expect'.length;
    const frame: Frame = { name: undefined, file, ...sourceOf(file)?.positionAt(start), origin: 'user' };
    const words = uncalledWords(frame);
    if (words && isDiscarded(frame)) chains.push({ frame, word: words.at(-1) ?? 'to' });
  });
  return chains;
});

/** Whether the chain at a frame is thrown away. A chain that is stored or returned may be finished elsewhere. */
function isDiscarded(frame: Frame): boolean {
  const [, ...nodes] = nodesAt(frame);
  const isLink = (node: AnyNode, at: number): boolean =>
    isWrapper(node) ||
    /^(?:Member|Sequence|Await)Expression$/.test(node.type) ||
    (node.type === 'CallExpression' && (at === 0 || node.callee === nodes[at - 1]));
  const [owner, call] = nodes.slice(nodes.findIndex((node, at) => !isLink(node, at)));
  // The result of `it('a', () => expect(a))` goes to Mocha. A call whose first argument is a literal counts as a test.
  const isTest = call?.type === 'CallExpression' && call.arguments[0]?.type.endsWith('Literal') === true;
  return owner?.type === 'ExpressionStatement' || (owner?.type === 'ArrowFunctionExpression' && isTest);
}

/** Finds the dangling chains in a test. If it has none, returns the first in its imports or elsewhere in its spec. */
export function findUncalled(test: Definition, checksNothing: (lastWord: string) => boolean): Site[] {
  const { file = '', body = '' } = test;
  const start = definitionFrame(test)?.line ?? 0;
  const danglingIn = (path: string): Frame[] =>
    uncalledIn(path).flatMap(({ frame, word }) => (checksNothing(word) ? frame : []));
  const inSpec = danglingIn(file);
  const own = inSpec.filter(
    (frame) => (originalOfDisk(frame).line ?? 0) >= start && standsIn(siteAt(frame), body),
  );
  if (own.length > 0) return own.map(siteAt);
  return [...importsOf(file).flatMap(danglingIn), ...inSpec].slice(0, 1).map(siteAt);
}
