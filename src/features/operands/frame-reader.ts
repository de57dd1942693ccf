import type { AnyNode } from 'acorn';
import type { Evaluated, PausedFrame } from '../../adapters/inspector/paused-frames.js';
import { types } from '../../platform/builtins.js';
import { now } from '../../platform/host.js';
import { isObject } from '../../platform/safe-reads.js';
import type { Frame } from '../../stacks/frames.js';
import { sourceOf } from '../../stacks/source-files.js';
import { childrenOf, nameOf, nodesAt, unwrapped } from '../../syntax/tree.js';
import { Budget } from '../../values/budget.js';
import { DiscreetPrinter } from '../../values/show/discreet-printer.js';
import { assertionAt } from '../../syntax/assertion.js';
import { assignedIn, isOuterVariable, namesIn } from '../../syntax/bindings.js';
import { Term } from './terms.js';

/** The wait between two evaluations of a term. It is long enough for `Date.now()` to change. */
const TICK_MS = 1.05;

const assignedNames = new WeakMap<AnyNode, Set<string>>();

/** One paused frame of the user's code: its syntax as written and as compiled, and the values of its expressions. */
export class FrameReader {
  /** The nodes at the frame's position, from the innermost outwards. */
  readonly written: AnyNode[];
  readonly compiled: AnyNode[];
  /** The variables that hold a secret under a plain name. */
  readonly secretVariables: string[];
  readonly #frame: PausedFrame;
  readonly #texts: { written: string; compiled: string };
  readonly #evaluated = new Map<string, Evaluated | undefined>();
  #evaluatedAt = 0;

  constructor(frame: PausedFrame, source: Frame, written = nodesAt(source), secretVariables: string[] = []) {
    this.secretVariables = secretVariables;
    const { place } = frame;
    this.#frame = frame;
    this.written = written;
    this.compiled = place.file === source.file ? written : nodesAt(place);
    this.#texts = { written: sourceOf(source.file)?.text ?? '', compiled: sourceOf(place.file)?.text ?? '' };
  }

  /** The subject of the assertion or call at the position, and those of its other arguments that were evaluated. */
  assertion(): { subject: Term; others: Term[]; words: string } | undefined {
    const [written, compiled] = [assertionAt(this.written), assertionAt(this.compiled)];
    if (!written || written.words !== compiled?.words || written.others.length !== compiled.others.length)
      return undefined;
    const others = written.others
      .slice(0, compiled.evaluated)
      .map((node, index) => this.term(node, compiled.others[index] as AnyNode));
    return { subject: this.term(written.subject, compiled.subject), others, words: written.words };
  }

  term(written: AnyNode, compiled: AnyNode): Term {
    return new Term(
      { node: written, text: this.#texts.written },
      { node: compiled, text: this.#texts.compiled },
    );
  }

  sourceOf({ start, end }: AnyNode): string {
    return this.#texts.written.slice(start, end);
  }

  /** Evaluates code in the frame, and caches the result. Pass its `node` unless the code is a bare variable. */
  evaluate(code: string, node?: AnyNode): Evaluated | undefined {
    if (!this.#evaluated.has(code)) {
      this.#evaluated.set(code, this.#frame.evaluate(code, this.#modulesIn(node)));
      this.#evaluatedAt = now();
    }
    return this.#evaluated.get(code);
  }

  #modulesIn(node: AnyNode | undefined): [string, object][] {
    return (node && node.type !== 'Identifier' ? namesIn(node) : []).flatMap((name) => {
      const value = this.evaluate(name)?.value;
      return types.isModuleNamespaceObject(value) ? [[name, value] as [string, object]] : [];
    });
  }

  /** Evaluates a term, unless V8 may have optimised away one of its variables, which then throws or is `undefined`. */
  read({ code, compiled }: Term): Evaluated | undefined {
    const isLost = (name: string): boolean => {
      const variable = this.evaluate(name);
      return !variable || (variable.value === undefined && !isOuterVariable(name, this.compiled));
    };
    if (namesIn(compiled).some(isLost)) return undefined;
    return this.#stored(compiled) ?? this.evaluate(code, compiled);
  }

  /** Reads a variable, or a path of plain fields such as `order.total`. That is much faster than asking V8. */
  #stored(wrapped: AnyNode): Evaluated | undefined {
    const node = unwrapped(wrapped);
    if (node.type === 'Identifier') return this.evaluate(node.name);
    if (node.type !== 'MemberExpression') return undefined;
    const [name, owner] = [nameOf(node), this.#stored(node.object)?.value];
    const field =
      name && isObject(owner) && !types.isProxy(owner) && Object.getOwnPropertyDescriptor(owner, name);
    return field && 'value' in field ? { value: field.value, readsClock: false } : undefined;
  }

  /** Whether an expression only applies operators to stored primitives, so that it runs no code of the user's. */
  #isInert(node: AnyNode): boolean {
    if (/^(?:Binary|Logical|Unary)Expression$/.test(node.type))
      return childrenOf(node).every((part) => this.#isInert(part));
    const stored = this.#stored(node);
    return node.type === 'Literal' || (stored !== undefined && !isObject(stored.value));
  }

  /** Whether a term gives the same value a moment later. This detects a clock that `readsClock` has missed. */
  isSteady(term: Term): boolean {
    const first = this.read(term);
    if (!first || first.readsClock) return false;
    if (this.#stored(term.compiled) || this.#isInert(term.compiled)) return true;
    while (now() < this.#evaluatedAt + TICK_MS);
    const second = this.#frame.evaluate(term.code, this.#modulesIn(term.compiled));
    return second !== undefined && isSameResult(first.value, second.value);
  }

  /** Whether a term is a variable whose value no call can have changed. */
  isConstant(term: Term): boolean {
    const [program, value] = [this.written.at(-1), this.read(term)?.value];
    if (!program || term.node.type !== 'Identifier' || isObject(value)) return false;
    if (!assignedNames.has(program))
      assignedNames.set(program, new Set(assignedIn(program).map(({ name }) => name)));
    return !assignedNames.get(program)?.has(term.node.name);
  }
}

/** An expression may build a new object each time, so objects count as the same if they print alike. */
export function isSameResult(one: unknown, other: unknown): boolean {
  if (Object.is(one, other)) return true;
  const print = (value: unknown): string => new DiscreetPrinter(new Budget()).inline(value, 1000);
  return isObject(one) && isObject(other) && print(one) === print(other);
}
