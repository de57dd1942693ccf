import type { AnyNode } from 'acorn';
import type { PausedFrame } from '../../adapters/inspector/paused-frames.js';
import { placeBlock, placed } from '../../explain/error-behind.js';
import { nearestName } from '../../explain/nearest.js';
import { saveState } from '../../explain/saved-state.js';
import { textOf } from '../../platform/safe-reads.js';
import type { Block, Failure } from '../../report/explanation.js';
import { dim, locationText, shortList, textBlock } from '../../report/spans.js';
import { framesOf, type Frame } from '../../stacks/frames.js';
import { locationOf } from '../../stacks/locate.js';
import { declaredBy, namesIn } from '../../syntax/bindings.js';
import { missingObjectAt } from '../../syntax/missing-object.js';
import { isFunction, nameOf } from '../../syntax/tree.js';
import { hasTraps } from '../../values/inert.js';
import { isComposite, keysOf } from '../../values/reading.js';
import { FrameReader } from './frame-reader.js';
import type { Row } from './rows.js';

/** The most errors to show of those that a test threw and caught. */
const MAX_CAUGHT = 3;

/** The errors that were thrown in one test, each with the printed variables of its first throw. */
export type Throws = Map<object, Block[]>;

/** The most values to search for the message of an error. */
const MAX_SEARCHED = 2000;

/** The short strings in a value, any of which may be the message of an error that the project caught. */
export function textsIn(value: unknown): string[] {
  const texts: string[] = [];
  for (const parts of [[value], ...saveState([value], MAX_SEARCHED).contents.values()])
    for (const part of parts)
      if (typeof part === 'string' && part && part.length < MAX_SEARCHED) texts.push(part);
  return texts;
}

/** The TypeError or ReferenceError whose message has ended up in the actual value. */
export function quotedThrow(throws: Throws, texts: string[]): Failure['thrown'] {
  const error = [...throws.keys()].find(
    (each) =>
      /^(?:Type|Reference)Error$/.test(textOf(each, 'name') ?? '') &&
      texts.includes(textOf(each, 'message') ?? ''),
  );
  const found = placed(error, { hiddenFiles: [] });
  return found && { text: found.text, location: locationOf(found.frame) };
}

/** The variables where a failure's Error was thrown, and the other errors that the project threw in the test. */
export function throwBlocks(throws: Throws, thrown: Failure['thrown'], error: unknown): Block[] {
  const ofProject = [...throws.keys()]
    .filter((each) => each === error || framesOf(each).find(({ line }) => line)?.origin === 'user')
    .flatMap((each) => placed(each, { hiddenFiles: [] }) ?? []);
  const byPlace = new Map(ofProject.map((each) => [locationText(locationOf(each.frame)), each]));
  const place = thrown ? locationText(thrown.location) : '';
  const own = throws.get(error as object) ?? throws.get(byPlace.get(place)?.error as object) ?? [];
  byPlace.delete(place);
  // The last errors are the nearest to the failure.
  const caught = shortList(
    [...byPlace.values()].toReversed(),
    MAX_CAUGHT,
    (each) => [
      placeBlock({ ...each, label: 'thrown and caught' }),
      ...(throws.get(each.error as object) ?? []),
    ],
    (text) => [textBlock(dim(`${text} that were caught`))],
  );
  return [...own, ...caught.flat()];
}

/** The variables of the function that throws, from the innermost scope outwards. */
function variablesAt(nodes: AnyNode[]): string[] {
  const scopes = nodes.slice(0, nodes.findIndex(isFunction) + 1);
  const position = nodes[0]?.start ?? 0;
  // A compiler's own variables start with an underscore.
  const variables = scopes
    .flatMap(declaredBy)
    .filter(({ name, start }) => start < position && !name.startsWith('_'));
  return variables.map(({ name }) => name);
}

/** The variables of a frame that is throwing. Those in the throwing statement come first. */
export function variableRows(frame: PausedFrame, source: Frame, error: object): Row[] {
  const reader = new FrameReader(frame, source);
  const [written, compiled] = [variablesAt(reader.written), variablesAt(reader.compiled)];
  const statement = reader.written.find(({ type }) => /Statement|Declaration|Function/.test(type));
  const used = statement ? namesIn(statement) : [];
  const rows = [...new Set(written)].flatMap((label) => {
    const code = written.length === compiled.length ? compiled[written.indexOf(label)] : undefined;
    const value = code && reader.evaluate(code)?.value;
    // V8 gives `undefined` for a variable that it has optimised away.
    return value === undefined || typeof value === 'function' ? [] : { label, value };
  });
  const receiver =
    statement && /\bthis\b/.test(reader.sourceOf(statement)) ? reader.evaluate('this')?.value : undefined;
  const all = [
    ...holderRows(reader, textOf(error, 'message') ?? ''),
    ...rows.filter(({ label }) => used.includes(label)),
    ...(receiver === undefined ? [] : [{ label: 'this', value: receiver }]),
    ...rows,
  ];
  return all.filter(({ label }, index) => all.findIndex((row) => row.label === label) === index);
}

/** The object that lacks a field: `order.customer`, where `order.customer.address.zip` threw. */
function holderRows(reader: FrameReader, message: string): Row[] {
  const [written, compiled] = [reader.written, reader.compiled].map((each) => missingObjectAt(each, message));
  if (written?.type !== 'MemberExpression' || compiled?.type !== 'MemberExpression') return [];
  const holder = reader.term(written.object, compiled.object);
  const value = reader.read(holder)?.value;
  if (!isComposite(value) || hasTraps(value)) return [];
  const near = nearestName(nameOf(written), keysOf(value));
  return [{ label: holder.label, value, note: near && `it has ${near}` }];
}
