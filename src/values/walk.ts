import { reasonOf } from '../platform/safe-reads.js';
import { asChaiSees } from './collections.js';
import { descriptionOf, tellingTexts, type Description } from './description.js';
import { Walk, type Difference, type Findings, type Pair, type Path, type Rule } from './difference.js';
import { kindOf } from './kinds/index.js';
import { isComposite, tagOf } from './reading.js';
import { surelyEqual } from './surely-equal.js';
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
export const differencesOf = (
  actual: unknown,
  expected: unknown,
  rule: Rule,
  path?: Path,
): Iterable<Difference> => walkFrom({ kind: 'pair', path, actual, expected, rule });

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
    yield* (isDescribed && byDescription(pair)) || byRule(pair, walk);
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

/** Compares two objects by their descriptions (see `descriptionOf`). Returns undefined if neither has one. */
function byDescription(pair: Pair): Findings | undefined {
  if (!isComposite(pair.actual) || !isComposite(pair.expected)) return undefined;
  const [own, other] = [descriptionOf(pair.actual), descriptionOf(pair.expected)];
  return (own ?? other) && compareDescribed(pair, own, other);
}

/** The rule decides whether the objects differ. If their descriptions do not show how, their fields do. */
function* compareDescribed(pair: Pair, own?: Description, other?: Description): Findings {
  const { actual, expected, rule } = pair as Pair & Record<'actual' | 'expected', object>;
  const walk = new Walk(pair);
  if (!rule.descriptions && (yield walk.probeAgain())) return;
  const isOneClass = Object.getPrototypeOf(actual) === Object.getPrototypeOf(expected);
  if (isOneClass || (tagOf(actual) !== 'Object' && tagOf(actual) === tagOf(expected) && !rule.prototypes)) {
    if (tellingTexts(own, other)) return void (yield walk.changed());
    const [data, otherData] = [dataOf(own, actual), dataOf(other, expected)];
    if (data && otherData && !(yield walk.probe(data, otherData)))
      return void (yield walk.instead(data, otherData));
  } else if (!rule.compare && !(own && other ? own.name === other.name : shareField(actual, expected))) {
    // The objects are of unrelated types. Listing all their fields as extra or missing would not help.
    return void (yield walk.changed());
  }
  yield* byRule(pair, new Walk(pair, own?.name));
}

function dataOf(description: Description | undefined, value: object): object | undefined {
  if (description) return 'data' in description ? description.data : undefined;
  return /^(?:Map|Set)$/.test(tagOf(value)) ? value : undefined;
}

const shareField = (actual: object, expected: object): boolean =>
  Object.keys(expected).some((key) => Object.hasOwn(actual, key));
