import type { AnyNode } from 'acorn';
import type { PausedFrame } from '../../adapters/inspector/paused-frames.js';
import type { Frame } from '../../stacks/frames.js';
import { isFunction } from '../../syntax/tree.js';
import { declaredBy, namesIn } from '../../syntax/bindings.js';
import type { Row } from './rows.js';
import { FrameReader } from './frame-reader.js';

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
export function variableRows(frame: PausedFrame, source: Frame): Row[] {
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
  return [
    ...rows.filter(({ label }) => used.includes(label)),
    ...(receiver === undefined ? [] : [{ label: 'this', value: receiver }]),
    ...rows.filter(({ label }) => !used.includes(label)),
  ];
}
