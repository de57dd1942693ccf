import { reasonOf } from '../platform/safe-reads.js';
import { Walk, type Difference, type Findings, type Pair, type Path, type Rule } from './difference.js';
import { kindOf } from './kinds/index.js';
import { surelyEqual } from './surely-equal.js';
import { isComposite, tagOf } from './reading.js';

/** A pair counts as `equal` while it is being compared, which ends cycles. A `reported` pair is not reported again. */
type Verdict = 'equal' | 'differs' | 'reported';

interface Frame {
  pair: Pair;
  findings: Findings;
  /** The number of differences that had been found when this frame was pushed. */
  metBefore: number;
}

/** The deepest nesting to compare. Getters can make a value endless, and real data is never this deep. */
const MAX_DEPTH = 100_000;

/**
 * Yields the differences between two values lazily. An explicit stack keeps deep values from overflowing the call
 * stack. Verdicts are cached for each pair of objects, so shared references are not walked again.
 */
export function* differencesOf(
  actual: unknown,
  expected: unknown,
  rule: Rule,
  path?: Path,
): Generator<Difference, void> {
  const verdicts = new Verdicts();
  const stack: Frame[] = [];
  const probes: number[] = [];
  let met = 0;
  let answer = true;
  let next: Difference | Pair | undefined = { kind: 'pair', path, actual, expected, rule };

  function failProbe(): void {
    const frames = stack.splice(probes.pop() ?? 0);
    for (const { pair } of frames) verdicts.set(pair, 'differs');
    answer = false;
  }

  function enter(pair: Pair): void {
    answer = true;
    if ((pair.rule.surelyMatches ?? surelyEqual)(pair.actual, pair.expected)) return;
    const verdict = verdicts.get(pair);
    if (verdict === 'equal') return;
    if (verdict && pair.kind === 'probe') answer = false;
    else if (verdict && probes.length > 0) failProbe();
    else if (verdict === 'reported') met++;
    else {
      if (pair.kind === 'probe') probes.push(stack.length);
      verdicts.set(pair, 'equal');
      stack.push({ pair, findings: compare(pair, stack.length), metBefore: met });
    }
  }

  while (true) {
    if (next && 'rule' in next) enter(next);
    else if (next && probes.length > 0) failProbe();
    else if (next) {
      met++;
      yield next;
    }
    const frame = stack.at(-1);
    if (!frame) return;
    next = frame.findings.next(answer).value ?? undefined;
    if (next) continue;
    stack.pop();
    if (met > frame.metBefore) verdicts.set(frame.pair, 'reported');
    if (probes.at(-1) === stack.length) probes.pop();
    answer = true;
  }
}

export const isEqual = (actual: unknown, expected: unknown, rule: Rule): boolean =>
  differencesOf(actual, expected, rule).next().done === true;

function* compare(pair: Pair, depth: number): Findings {
  const { actual, expected, rule } = pair;
  const walk = new Walk(pair);
  if (depth > MAX_DEPTH) return void (yield walk.changed('these nest without end'));
  try {
    yield* rule.compare?.(actual, expected, walk) ?? compareByKind(actual, expected, walk);
  } catch (error) {
    if (rule.throws) throw error;
    yield walk.changed(`these cannot be compared: ${reasonOf(error)}`);
  }
}

export function* compareByKind(actual: unknown, expected: unknown, walk: Walk): Findings {
  if (Object.is(actual, expected)) return;
  if (!isComposite(actual) || !isComposite(expected)) return void (yield walk.changed());
  const kind = kindOf(actual);
  const isOtherClass =
    walk.rule.prototypes && Object.getPrototypeOf(actual) !== Object.getPrototypeOf(expected);
  if (isOtherClass || !kind.compare || kind !== kindOf(expected) || tagOf(actual) !== tagOf(expected)) {
    yield walk.changed();
  } else yield* kind.compare(actual, expected, walk);
}

class Verdicts {
  readonly #byRule = new Map<Rule, Map<object, Map<object, Verdict>>>();

  get({ rule, actual, expected }: Pair): Verdict | undefined {
    return this.#byRule
      .get(rule)
      ?.get(actual as object)
      ?.get(expected as object);
  }

  set({ rule, actual, expected }: Pair, verdict: Verdict): void {
    if (!isComposite(actual) || !isComposite(expected)) return;
    const byActual = this.#byRule.get(rule) ?? new Map<object, Map<object, Verdict>>();
    this.#byRule.set(rule, byActual);
    byActual.set(actual, (byActual.get(actual) ?? new Map<object, Verdict>()).set(expected, verdict));
  }
}
