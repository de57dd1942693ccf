import { reasonOf } from '../platform/safe-reads.js';
import { byDescription } from './by-description.js';
import { asChaiSees } from './collections.js';
import { Walk, type Difference, type Findings, type Pair, type Path, type Rule } from './difference.js';
import { kindOf } from './kinds/index.js';
import { surelyEqual } from './surely-equal.js';
import { isComposite, tagOf } from './reading.js';
import { Verdicts } from './verdicts.js';

interface Frame {
  pair: Pair;
  findings: Findings;
  /** The number of differences that had been found when this frame was pushed. */
  foundBefore: number;
}

/** The deepest nesting to compare. Getters can make a value endless, and real data is never this deep. */
const MAX_DEPTH = 100_000;

/** The deepest nesting at which values are asked to describe themselves. A description can be endless too. */
const MAX_DESCRIBED_DEPTH = 200;

/** Yields the differences between two values lazily. */
export function* differencesOf(
  actual: unknown,
  expected: unknown,
  rule: Rule,
  path?: Path,
): Generator<Difference, void> {
  yield* walkFrom({ kind: 'pair', path, actual, expected, rule });
}

export const isEqual = (actual: unknown, expected: unknown, rule: Rule): boolean =>
  walkFrom({ kind: 'probe', path: undefined, actual, expected, rule }).next().value === true;

/**
 * Yields the differences of a pair, or returns the answer to a probe. An explicit stack keeps deep values from
 * overflowing the call stack. Verdicts are cached for each pair of objects, so shared references are not walked again.
 */
function* walkFrom(root: Pair): Generator<Difference, boolean> {
  const verdicts = new Verdicts();
  const stack: Frame[] = [];
  const probes: { depth: number; undo: () => void }[] = [];
  let foundCount = 0;
  // The result of the last probe, which is passed back to the comparison that yielded it.
  let answer = true;
  let next: Difference | Pair | undefined = root;

  function failProbe(): void {
    const probe = probes.pop();
    probe?.undo();
    for (const { pair } of stack.splice(probe?.depth ?? 0)) verdicts.set(pair, 'differs');
    answer = false;
  }

  function enter(pair: Pair): void {
    answer = true;
    if ((pair.rule.surelyMatches ?? surelyEqual)(pair.actual, pair.expected)) return;
    const verdict = verdicts.get(pair);
    if (verdict === 'equal' || verdict === 'open') return;
    if (verdict && pair.kind === 'probe') answer = false;
    else if (verdict && probes.length > 0) failProbe();
    else if (verdict === 'reported') foundCount++;
    else {
      if (pair.kind === 'probe') probes.push({ depth: stack.length, undo: verdicts.checkpoint() });
      verdicts.set(pair, 'open');
      stack.push({
        pair,
        findings: compare(pair, stack.length, probes.length === 0),
        foundBefore: foundCount,
      });
    }
  }

  while (true) {
    if (next && 'rule' in next) enter(next);
    else if (next && probes.length > 0) failProbe();
    else if (next) {
      foundCount++;
      yield next;
    }
    const frame = stack.at(-1);
    if (!frame) return answer;
    next = frame.findings.next(answer).value ?? undefined;
    if (next) continue;
    stack.pop();
    verdicts.set(frame.pair, foundCount > frame.foundBefore ? 'reported' : 'equal');
    if (probes.at(-1)?.depth === stack.length) probes.pop();
    answer = true;
  }
}

function* compare(pair: Pair, depth: number, isShown: boolean): Findings {
  const walk = new Walk(pair);
  if (depth > MAX_DEPTH) return void (yield walk.changed('these nest without end'));
  try {
    const isDescribed = isShown && depth < MAX_DESCRIBED_DEPTH;
    yield* (isDescribed && byDescription(pair, byRule)) || byRule(pair, walk);
  } catch (error) {
    if (pair.rule.throws) throw error;
    yield walk.changed(`these cannot be compared: ${reasonOf(error)}`);
  }
}

const byRule = ({ actual, expected, rule }: Pair, walk: Walk): Findings =>
  rule.compare?.(actual, expected, walk) ?? compareByKind(actual, expected, walk);

export function* compareByKind(one: unknown, other: unknown, walk: Walk): Findings {
  const [actual, expected] = walk.rule.sortsMembers ? [asChaiSees(one), asChaiSees(other)] : [one, other];
  if (Object.is(actual, expected)) return;
  if (!isComposite(actual) || !isComposite(expected)) return void (yield walk.changed());
  const kind = kindOf(actual);
  const isOtherClass =
    walk.rule.prototypes && Object.getPrototypeOf(actual) !== Object.getPrototypeOf(expected);
  if (isOtherClass || !kind.compare || kind !== kindOf(expected) || tagOf(actual) !== tagOf(expected)) {
    yield walk.changed();
  } else yield* kind.compare(actual, expected, walk);
}
