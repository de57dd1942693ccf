import type { AnyNode } from 'acorn';
import type { PausedFrame } from '../../adapters/inspector/paused-frames.js';
import { isObject } from '../../platform/safe-reads.js';
import type { Frame } from '../../stacks/frames.js';
import { sourceOf } from '../../stacks/source-files.js';
import { nameOf, nodesAt, unwrapped } from '../../syntax/tree.js';
import { Budget } from '../../values/budget.js';
import { DiscreetPrinter } from '../../values/show/discreet-printer.js';
import { assertionAt } from '../../syntax/assertion.js';
import { hasEffects, lastEffectIn, mayAssign } from './effects.js';
import type { Asserted, Row, Section, SpyQuestion } from './rows.js';
import { OperandSearch } from './operand-search.js';
import { STATUS } from './responses.js';
import { isSameResult, FrameReader } from './frame-reader.js';
import { secretVariablesAt } from './secret-sources.js';
import { isLiteral } from './terms.js';
import { LOOP, turnsAt, turnRows, type TurnRow } from './turns.js';

/** The most frames to search for loops: the assertion's own, and those of its nearest callers. */
const MAX_FRAMES = 3;

/** Matches the chains that keep one subject to their end. A link such as `property('ok')` changes the subject. */
const KEEPS_SUBJECT = /^(?:\.?(?:should|to|be|is|not|deep|true|false|ok|equals?|eql?))*$/;

/** What the paused frames of a failing assertion hold. */
export interface FrameValues {
  expression?: string;
  error?: unknown;
  operands: Row[];
  spy?: SpyQuestion;
  turns: Section[];
}

/** Reads the source alone, and returns how to read the paused frames. Returns undefined if they can add nothing. */
export function planReading(
  sources: Frame[],
  asserted: Asserted,
  title: string,
): ((frames: PausedFrame[]) => FrameValues) | undefined {
  const places = sources.slice(0, MAX_FRAMES).map((source) => ({ source, nodes: nodesAt(source) }));
  const syntax = assertionAt(places[0]?.nodes ?? []);
  // The headline already shows the values of the variables that are passed to the assertion.
  const inHeadline = syntax
    ? [syntax.subject, ...syntax.others]
        .map((node) => unwrapped(node))
        .filter(({ type }) => type === 'Identifier')
        .map(nameOf)
    : [];
  const isCalled = (index: number): boolean => index === 0 && sources.length > 1;
  const hasTurns = places.map(({ nodes }, index) =>
    turnsAt(nodes, isCalled(index)).some(({ variables }) =>
      variables.some(({ name }) => index > 0 || !inHeadline.includes(name)),
    ),
  );
  const hasOperands = syntax !== undefined && mayHaveOperands(syntax.subject, asserted);
  if (!hasOperands && !hasTurns.includes(true)) return undefined;

  return (frames) => {
    const readers = places.map(({ source, nodes }, index) => {
      const frame = index === 0 || hasTurns[index] ? frames[index] : undefined;
      return frame && new FrameReader(frame, source, nodes, secretVariablesAt(places.slice(index)));
    });
    const [own] = readers;
    const found = own && hasOperands ? operandsIn(own, asserted) : { operands: [] };
    const byFrame = readers.map((reader, index) => {
      const rows = reader ? turnRows(reader, isCalled(index)) : [];
      const unshown = rows.filter(
        (row) => !(index === 0 && inHeadline.includes(row.label)) && !isOperand(row, found.operands),
      );
      return reader && unshown.length > 0 && mayHaveChanged(readers.slice(0, index + 1), asserted)
        ? afterEffects(unshown, reader)
        : unshown;
    });
    // From the outermost frame inwards, so that a value is shown under the name that its loop gives it.
    const turns = withoutRepeats(byFrame.toReversed().flat());
    const near = nearbySource(places[0]?.source);
    const operands = found.operands.filter(
      (row) =>
        !isInCodeFrame(row, near) &&
        !turns.some(({ label, value }) => label === row.label && value === row.value),
    );
    const notInTitle = turns.filter(({ turn, value }) => !(turn.isOutside && isInTitle(value, title)));
    return { ...found, operands, turns: sectionsOf(notInTitle) };
  };
}

/** Whether a row is a function's parameter that an operand already shows, as `user.name` shows `user`. */
const isOperand = ({ turn, label }: TurnRow, operands: Row[]): boolean =>
  turn.title !== LOOP && operands.some((operand) => operand.label.split(/[.[?]/, 1)[0] === label);

const withoutRepeats = (rows: TurnRow[]): TurnRow[] =>
  rows.filter(
    (row, index) =>
      !rows
        .slice(0, index)
        .some(
          ({ value, label }) => value === row.value && (label === row.label || typeof value === 'object'),
        ),
  );

/** Whether the assertion may have had a side effect. For `throw` and `change`, Chai calls the subject. */
const mayHaveChanged = (readers: (FrameReader | undefined)[], { subject, name }: Asserted): boolean =>
  (typeof subject === 'function' && /throw|change|crease|^by$/i.test(name)) ||
  readers.some((reader) => reader && hasEffects(reader));

/** Leaves out the variables that a side effect may have assigned, and marks the objects that it may have changed. */
const afterEffects = (rows: TurnRow[], reader: FrameReader): TurnRow[] =>
  rows
    .filter(({ label }) => !mayAssign(reader.written, label))
    .map((row) => (isObject(row.value) ? { ...row, note: 'may have changed' } : row));

function mayHaveOperands(wrapped: AnyNode, { subject }: Asserted): boolean {
  const node = unwrapped(wrapped);
  // Chai may have called a function, which can change anything.
  if (isLiteral(node) || typeof subject === 'function') return false;
  // The headline or the diff already shows the parts of an array, an object or a template.
  if (/^(?:Array|Object)Expression|Template/.test(node.type)) return false;
  if (node.type === 'Identifier') return STATUS.test(node.name);
  if (node.type !== 'MemberExpression' || node.computed || node.object.type === 'CallExpression') return true;
  if (node.object.type === 'MemberExpression' && node.object.computed) return true;
  const name = nameOf(node) ?? '';
  return (
    (subject ?? null) === null ||
    typeof subject === 'boolean' ||
    STATUS.test(name) ||
    /^(?:length|size|callCount|message)$/.test(name)
  );
}

function operandsIn(reader: FrameReader, { subject }: Asserted): Omit<FrameValues, 'turns'> {
  const assertion = reader.assertion();
  if (!assertion) return { operands: [] };
  const { subject: term, others, words } = assertion;
  const again = reader.read(term);
  if (again && !isSameResult(again.value, subject)) return { operands: [] };
  const search = new OperandSearch(
    reader,
    Math.max(...[term, ...others].map((each) => lastEffectIn(each, reader))),
    subject,
  );
  search.explain(term, true);
  const isAsserted = again !== undefined || KEEPS_SUBJECT.test(words);
  return {
    operands: search.rows,
    spy: search.spy,
    error: search.error,
    expression: isAsserted ? term.label : undefined,
  };
}

/** Whether a title has the value as a whole word. That is common where a loop defines the tests. */
function isInTitle(value: unknown, title: string): boolean {
  if (typeof value !== 'string' && typeof value !== 'number') return false;
  const at = value === '' ? -1 : title.indexOf(String(value));
  return at >= 0 && !/\w/.test((title[at - 1] ?? '') + (title[at + String(value).length] ?? ''));
}

/** Spells a printed value and a literal alike. Quotes stay, since they tell a string from a number. */
const comparable = (code: string): string => code.replace(/\s/g, '').replace(/["`]/g, "'");

/** The lines before an assertion that its code frame shows. */
function nearbySource(frame: Frame | undefined): string {
  const [source, failing = 0] = [frame && sourceOf(frame.file), frame?.line];
  return [failing - 2, failing - 1, failing].map((number) => source?.line(number) ?? '').join('\n');
}

/** Whether the code frame shows a variable's value already: `const limit = 5;`. */
function isInCodeFrame({ label, value }: Row, source: string): boolean {
  const statements = source
    .split(/[;\n]/)
    .map(comparable)
    .filter((each) => each.startsWith(`const${label}=`));
  const printed = (): string => comparable(new DiscreetPrinter(new Budget()).inline(value, 200));
  return statements.some((each) => each === `const${label}=${printed()}`);
}

/** Groups rows by their title, so that nested loops share one section. */
function sectionsOf(rows: TurnRow[]): Section[] {
  const titles = new Set(rows.map(({ turn }) => turn.title));
  return Array.from(titles, (title) => ({ title, rows: rows.filter(({ turn }) => turn.title === title) }));
}
