import type { AnyNode } from 'acorn';
import type { PausedFrame } from '../../adapters/inspector/paused-frames.js';
import type { Frame } from '../../stacks/frames.js';
import { sourceOf } from '../../stacks/source-files.js';
import { nameOf, nodesAt } from '../../stacks/syntax-tree.js';
import { Budget } from '../../values/budget.js';
import { DiscreetPrinter } from '../../values/show/discreet-printer.js';
import { assertionAt } from './assertion-syntax.js';
import { lastEffectIn } from './effects.js';
import type { Asserted, Row, Section, SpyQuestion } from './findings.js';
import { OperandSearch } from './operand-search.js';
import { STATUS } from './responses.js';
import { isSameResult, Scene } from './scene.js';
import { isLiteral, unwrapped } from './terms.js';
import { LOOP, turnsAt, turnSections, type Turn } from './turns.js';

/** The most frames to search for loops: the assertion's own, and those of its nearest callers. */
const MAX_FRAMES = 3;

/** The chains whose subject is the same to their end, as it is not after `property('ok')`. */
const KEEPS_SUBJECT = /^(?:\.?(?:should|to|be|is|not|deep|true|false|ok|equals?|eql?))* \d+$/;

/** What the paused frames of a failing assertion hold. */
export interface Survey {
  source?: string;
  operands: Row[];
  spy?: SpyQuestion;
  turns: Section[];
}

/** Reads the source alone, and returns how to survey the paused frames. Returns undefined if they can add nothing. */
export function planSurvey(
  sources: Frame[],
  asserted: Asserted,
  title: string,
): ((frames: PausedFrame[]) => Survey) | undefined {
  const places = sources.slice(0, MAX_FRAMES).map((source) => ({ source, nodes: nodesAt(source) }));
  const syntax = assertionAt(places[0]?.nodes ?? []);
  // The headline has the values of these variables.
  const named = syntax
    ? [syntax.subject, ...syntax.others]
        .map((node) => unwrapped(node))
        .filter(({ type }) => type === 'Identifier')
        .map(nameOf)
    : [];
  const isCalled = (index: number): boolean => index === 0 && sources.length > 1;
  const hasTurns = places.map(({ nodes }, index) =>
    turnsAt(nodes, isCalled(index)).some(({ variables }) =>
      variables.some(({ name }) => index > 0 || !named.includes(name)),
    ),
  );
  const hasOperands = syntax !== undefined && mayHaveOperands(syntax.subject, asserted);
  if (!hasOperands && !hasTurns.includes(true)) return undefined;

  return (frames) => {
    const scenes = places.map(({ source, nodes }, index) => {
      const frame = frames[index];
      return frame && (index === 0 || hasTurns[index]) ? new Scene(frame, source, nodes) : undefined;
    });
    const [own] = scenes;
    const found = own && hasOperands ? operandsIn(own, asserted) : { operands: [] };
    const seen: Row[] = [];
    const isKnown =
      (index: number) =>
      (row: Row, turn: Turn): boolean => {
        const isOperand = found.operands.some(({ label }) => label.split(/[.[?]/, 1)[0] === row.label);
        const isRepeat = seen.some(
          ({ value, label }) => value === row.value && (label === row.label || typeof value === 'object'),
        );
        if (isRepeat || (index === 0 && named.includes(row.label)) || (turn.title !== LOOP && isOperand))
          return true;
        seen.push(row);
        return turn.isOutside && isInTitle(row.value, title);
      };
    // From the outermost turn inwards, so that a row is shown under the name that its loop gives it.
    const turns = scenes
      .map((scene, index) => ({ scene, index }))
      .toReversed()
      .flatMap(({ scene, index }) =>
        scene ? turnSections(scene, isCalled(index), isKnown(index)).toReversed() : [],
      );
    const near = nearbySource(places[0]?.source);
    const operands = found.operands.filter(
      (row) =>
        !isAssigned(row, near) &&
        !seen.some(({ label, value }) => label === row.label && value === row.value),
    );
    return { ...found, operands, turns: merged(turns) };
  };
}

function mayHaveOperands(wrapped: AnyNode, { subject }: Asserted): boolean {
  const node = unwrapped(wrapped);
  // Chai may have called a function, which can change anything.
  if (isLiteral(node) || typeof subject === 'function') return false;
  // The headline or the diff shows the parts of these.
  if (/^(?:Array|Object)Expression|Template/.test(node.type)) return false;
  if (node.type === 'Identifier') return STATUS.test(node.name);
  if (node.type !== 'MemberExpression' || node.computed || node.object.type === 'CallExpression') return true;
  if (node.object.type === 'MemberExpression' && node.object.computed) return true;
  const name = nameOf(node) ?? '';
  return (
    (subject ?? null) === null ||
    typeof subject === 'boolean' ||
    STATUS.test(name) ||
    /^(?:length|size|callCount)$/.test(name)
  );
}

function operandsIn(scene: Scene, { subject }: Asserted): Omit<Survey, 'turns'> {
  const [written, compiled] = [assertionAt(scene.written), assertionAt(scene.compiled)];
  if (!written || written.words !== compiled?.words) return { operands: [] };
  const term = scene.term(written.subject, compiled.subject);
  const again = scene.read(term);
  if (again && !isSameResult(again.value, subject)) return { operands: [] };
  const others = written.others
    .slice(0, compiled.evaluated)
    .map((node, index) => scene.term(node, compiled.others[index] as AnyNode));
  const search = new OperandSearch(
    scene,
    Math.max(...[term, ...others].map((each) => lastEffectIn(each, scene))),
    subject,
  );
  search.explain(term, true);
  const isAsserted = again !== undefined || KEEPS_SUBJECT.test(written.words);
  return { operands: search.rows, spy: search.spy, source: isAsserted ? term.label : undefined };
}

/** A test that a loop defines often has the row in its title. */
function isInTitle(value: unknown, title: string): boolean {
  if (typeof value !== 'string' && typeof value !== 'number') return false;
  const at = value === '' ? -1 : title.indexOf(String(value));
  return at >= 0 && !/\w/.test((title[at - 1] ?? '') + (title[at + String(value).length] ?? ''));
}

const squeezed = (code: string): string => code.replace(/\s/g, '').replace(/["`]/g, "'");

/** The lines before an assertion that its code frame shows. */
function nearbySource(frame: Frame | undefined): string {
  const [source, failing = 0] = [frame && sourceOf(frame.file), frame?.line];
  return [failing - 2, failing - 1, failing].map((number) => source?.line(number) ?? '').join('\n');
}

/** Whether the code frame shows a variable's value already: `const limit = 5;`. */
function isAssigned({ label, value }: Row, source: string): boolean {
  const statements = source
    .split(/[;\n]/)
    .map(squeezed)
    .filter((each) => each.startsWith(`const${label}=`));
  const printed = (): string => squeezed(new DiscreetPrinter(new Budget()).inline(value, 200));
  return statements.some((each) => each === `const${label}=${printed()}`);
}

/** Joins the sections of nested loops. */
function merged(sections: Section[]): Section[] {
  const titles = [...new Set(sections.map(({ title }) => title))];
  return titles.map((title) => ({
    title,
    rows: sections.flatMap((each) => (each.title === title ? each.rows : [])),
  }));
}
