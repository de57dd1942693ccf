import { hasClass, hasClassNamed, type ErrorClass } from '../criteria/criteria.js';
import { types } from '../platform/builtins.js';
import { textOf } from '../platform/safe-reads.js';
import type { Block } from '../report/explanation.js';
import { line, span, textBlock } from '../report/spans.js';
import { framesOf, type Frame } from '../stacks/frames.js';
import { sourceOf } from '../stacks/source-files.js';
import { failedFrame } from '../stacks/source-maps.js';
import { missingObjectAt, NO_OBJECT } from '../syntax/missing-object.js';
import { chainAt } from '../syntax/assertion.js';
import { isWrapper, nameOf, nodesAt, unwrapped } from '../syntax/tree.js';
import { isError } from '../values/reading.js';
import { typeText } from '../values/show/nouns.js';
import { hint } from './explainer.js';

export const CALL_FOR_FUNCTION = hint(
  'Pass the function, not the result of calling it:',
  'expect(() => f(x)).to.throw()',
);

export const PROMISE_FOR_FUNCTION = hint(
  'An async function rejects its promise, and never throws. With',
  'chai-as-promised: await expect(f(x)).to.be.rejectedWith(…)',
);

const OTHER_REALM = hint(
  'The error comes from another realm (a vm context, jsdom), which has',
  'classes of its own. Check its name or message instead.',
);

const NAMESAKE = hint(
  'These are two classes of the same name. Is the module loaded twice,',
  'or installed in two versions?',
);

/** Spots `expect(f(x)).to.throw()`. The error escapes before Chai is called, so only the source shows the mistake. */
export function slipInSource(error: unknown): Block[] {
  const frames = framesOf(error).flatMap((frame) => (frame.origin === 'user' ? failedFrame(frame) : []));
  return frames.some(isCallForFunction) ? [CALL_FOR_FUNCTION] : [];
}

/** The longest expression to name as undefined. The code frame shows a longer one. */
const MAX_EXPRESSION = 60;

/** Names what was undefined, where the project's code could not read a field of it. */
export function missingObjectBlocks(error: unknown): Block[] {
  const message = textOf(error, 'message') ?? '';
  const [, value] = NO_OBJECT.exec(message) ?? [];
  const [top] = value ? framesOf(error) : [];
  const frame = top?.origin === 'user' ? failedFrame(top) : undefined;
  const node = frame && missingObjectAt(nodesAt(frame), message);
  const source = node && sourceOf(frame.file)?.text.slice(node.start, node.end);
  if (!source || source === value || source.length > MAX_EXPRESSION || source.includes('\n')) return [];
  return [textBlock(line(span('value', source), ` is ${value}`))];
}

function isCallForFunction(frame: Frame): boolean {
  // Parsing a file is slow, so only a line that mentions throwing is looked at.
  if (!/\.throws?\(/.test(sourceOf(frame.file)?.line(frame.line ?? 0) ?? '')) return false;
  const nodes = nodesAt(frame).filter((node) => !isWrapper(node));
  const at = nodes.findIndex(({ type }) => /^(?:Call|New)Expression$/.test(type));
  const outer = nodes[at + 1];
  if (outer?.type !== 'CallExpression' || !outer.arguments[0] || unwrapped(outer.arguments[0]) !== nodes[at])
    return false;
  const links = chainAt(nodes.slice(at + 1));
  const names = links.slice(links.indexOf(outer) - 1).flatMap((link) => nameOf(link) ?? []);
  return /^(?:throws|expect(?: to| be)+ throws?\b.*)$/.test(names.join(' '));
}

/** A hint for an error that looks right but fails the test of its class. */
export function classSlip(thrown: unknown, errorClass: ErrorClass | undefined): Block[] {
  if (!isError(thrown))
    return [hint(`This is ${typeText(thrown)}, not an Error: it has no class or stack to check.`)];
  const isNamesake = hasClassNamed(Object.getPrototypeOf(thrown), textOf(errorClass, 'name'));
  if (!errorClass || hasClass(thrown, errorClass) || !isNamesake) return [];
  return [types.isNativeError(thrown) && !hasClass(thrown, Error) ? OTHER_REALM : NAMESAKE];
}
