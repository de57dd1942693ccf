/** One step into a value. An item that is missing from an array has the index before which it belongs. */
export type Step =
  | { kind: 'field'; key: PropertyKey }
  | { kind: 'item'; key: number; expectedIndex: number }
  | { kind: 'entry'; key: unknown }
  | { kind: 'member'; key: unknown };

/** Linked, so that a step costs the same at any depth. Undefined is the value itself. */
export type Path = { parent: Path; step: Step } | undefined;

export type Difference =
  | { kind: 'changed'; path: Path; actual: unknown; expected: unknown; note?: string }
  | { kind: 'missing'; path: Path; expected: unknown }
  | { kind: 'extra'; path: Path; actual: unknown };

/** Two values still to compare. A `probe` reports nothing, and is answered with whether they are equal. */
export interface Pair {
  kind: 'pair' | 'probe';
  path: Path;
  actual: unknown;
  expected: unknown;
  rule: Rule;
}

export type Findings<Result = void> = Generator<Difference | Pair, Result, boolean>;

/** What an assertion means by equal. */
export interface Rule {
  /** Chai compares an error's name, message and code; others its class, own fields and cause too. */
  wholeErrors: boolean;
  prototypes: boolean;
  /** Chai pairs the members of Sets and Maps by sorting them as text, so the order of objects counts. */
  sortsMembers: boolean;
  /** A verdict lets the error of a getter or of a user's type through: under `not`, a difference would pass. */
  throws?: boolean;
  /** Decides a pair in place of its kind, or leaves it by returning undefined. */
  compare?(actual: unknown, expected: unknown, walk: Walk): Findings | undefined;
  /** Cheap proof that a pair needs no closer look, in place of plain equality. */
  surelyMatches?(actual: unknown, expected: unknown): boolean;
}

export const CHAI_RULE: Rule = { wholeErrors: false, prototypes: false, sortsMembers: true };
export const ERROR_RULE: Rule = { wholeErrors: true, prototypes: false, sortsMembers: false };
export const STRICT_RULE: Rule = { wholeErrors: true, prototypes: true, sortsMembers: false };

/** The place in two values that is being compared, and the findings that can be made there. */
export class Walk {
  readonly rule: Rule;
  readonly #pair: Pair;

  constructor(pair: Pair) {
    this.#pair = pair;
    this.rule = pair.rule;
  }

  into(step: Step, actual: unknown, expected: unknown, rule = this.rule): Pair {
    return { kind: 'pair', path: this.#at(step), actual, expected, rule };
  }

  /** Compares other values in the place of these. */
  instead(actual: unknown, expected: unknown, rule = this.rule): Pair {
    return { kind: 'pair', path: this.#pair.path, actual, expected, rule };
  }

  probe(actual: unknown, expected: unknown, rule = this.rule): Pair {
    return { kind: 'probe', path: undefined, actual, expected, rule };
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
    return { parent: this.#pair.path, step };
  }
}

export const field = (key: PropertyKey): Step => ({ kind: 'field', key });

export const item = (key: number, expectedIndex = key): Step => ({ kind: 'item', key, expectedIndex });

export function stepsOf(path: Path): Step[] {
  const steps: Step[] = [];
  for (let at = path; at; at = at.parent) steps.push(at.step);
  return steps.toReversed();
}
