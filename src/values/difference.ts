/** One step of a path into a value. For a missing array item, `key` is the index where it would be inserted. */
export type Step =
  | { kind: 'field'; key: PropertyKey; isInherited?: boolean }
  | { kind: 'item'; key: number; expectedIndex: number }
  | { kind: 'entry'; key: unknown }
  | { kind: 'member'; key: unknown };

/** A linked list of steps, so that adding a step costs the same at any depth. The root's path is undefined. */
export type Path = Link | undefined;

interface Link {
  parent: Path;
  step: Step;
  /** The class of the object that this step enters, if that object is printed by its description and not its fields. */
  inside?: string | undefined;
}

export type Difference =
  | { kind: 'changed'; path: Path; actual: unknown; expected: unknown; note?: string }
  | { kind: 'missing'; path: Path; expected: unknown }
  | { kind: 'extra'; path: Path; actual: unknown };

/** Two values still to compare. A `probe` reports no differences: its `yield` returns whether they are equal. */
export interface Pair {
  kind: 'pair' | 'probe';
  path: Path;
  actual: unknown;
  expected: unknown;
  rule: Rule;
  /** Marks a probe of the pair that is being compared, which the walk would otherwise mistake for a cycle. */
  isRepeat?: boolean;
}

export type Findings<Result = void> = Generator<Difference | Pair, Result, boolean>;

/** What an assertion means by equal. */
export interface Rule {
  /** Whether to compare an error's class, own fields and cause. Chai compares only its name, message and code. */
  wholeErrors: boolean;
  /** Whether objects with different prototypes differ. */
  prototypes: boolean;
  /** Whether to sort Set and Map entries as text before comparing, as Chai does. The order of objects then matters. */
  sortsMembers: boolean;
  /** Whether to report different descriptions of objects whose visible fields are equal. */
  descriptions?: boolean;
  /** Whether to consume a one-shot iterator. Matchers do, as Chai would. Explanations must not. */
  usesUpIterators?: boolean;
  /** Whether to rethrow errors from getters and custom types. As differences, they would let `not` pass. */
  throws?: boolean;
  /** Overrides how a pair is compared. Returns undefined to use the default comparison for its kind. */
  compare?(actual: unknown, expected: unknown, walk: Walk): Findings | undefined;
  /** Replaces `surelyEqual` as the quick test that lets the walk skip a pair. */
  surelyMatches?(actual: unknown, expected: unknown): boolean;
}

export const CHAI_RULE: Rule = { wholeErrors: false, prototypes: false, sortsMembers: true };
export const ERROR_RULE: Rule = {
  wholeErrors: true,
  prototypes: false,
  sortsMembers: false,
  usesUpIterators: true,
};
export const STRICT_RULE: Rule = {
  wholeErrors: true,
  prototypes: true,
  sortsMembers: false,
  descriptions: true,
};

/** Builds the findings (differences, and further pairs to compare) for the pair that is being compared. */
export class Walk {
  readonly rule: Rule;
  readonly #pair: Pair;
  readonly #inside: string | undefined;

  constructor(pair: Pair, inside?: string) {
    this.#inside = inside;
    this.#pair = pair;
    this.rule = pair.rule;
  }

  into(step: Step, actual: unknown, expected: unknown, rule = this.rule): Pair {
    return { kind: 'pair', path: this.#at(step), actual, expected, rule };
  }

  /** Compares two substitute values at the current path. */
  instead(actual: unknown, expected: unknown, rule = this.rule): Pair {
    return { kind: 'pair', path: this.#pair.path, actual, expected, rule };
  }

  probe(actual: unknown, expected: unknown, rule = this.rule): Pair {
    return { kind: 'probe', path: undefined, actual, expected, rule };
  }

  /** Asks whether the pair that is being compared is equal. */
  probeAgain(): Pair {
    return { ...this.#pair, kind: 'probe', isRepeat: true };
  }

  changed(note?: string): Difference {
    const { path, actual, expected } = this.#pair;
    return { kind: 'changed', path, actual, expected, note };
  }

  missing(step: Step, expected: unknown): Difference {
    return { kind: 'missing', path: this.#at(step), expected };
  }

  extra(step: Step, actual: unknown): Difference {
    return { kind: 'extra', path: this.#at(step), actual };
  }

  #at(step: Step): Path {
    return { parent: this.#pair.path, step, inside: this.#inside };
  }
}

export const field = (key: PropertyKey): Step => ({ kind: 'field', key });

export const item = (key: number, expectedIndex = key): Step => ({ kind: 'item', key, expectedIndex });
export const entry = (key: unknown): Step => ({ kind: 'entry', key });
export const member = (key: unknown): Step => ({ kind: 'member', key });

export function stepsOf(path: Path): Step[] {
  const steps: Step[] = [];
  for (let at = path; at; at = at.parent) steps.push(at.step);
  return steps.toReversed();
}

/** Returns the class of the outermost self-describing object whose fields a path enters. */
export function insideOf(path: Path): string | undefined {
  let name: string | undefined;
  for (let at = path; at; at = at.parent) name = at.inside ?? name;
  return name;
}
