import { descriptionOf, tellingTexts, type Description } from './description.js';
import { Walk, type Findings, type Pair } from './difference.js';
import { isComposite, tagOf } from './reading.js';

/**
 * Reports how two objects differ in the terms in which they describe themselves. The rule alone says whether they
 * differ. If their descriptions do not show it, `byFields` reports where they really differ.
 */
export function* compareByDescription(pair: Pair, byFields: (walk: Walk) => Findings): Findings {
  const { actual, expected, rule } = pair;
  const walk = new Walk(pair);
  if (!isComposite(actual) || !isComposite(expected)) return yield* byFields(walk);
  const [own, other] = [descriptionOf(actual), descriptionOf(expected)];
  if (!own && !other) return yield* byFields(walk);
  if (!rule.descriptions && (yield walk.probeAgain())) return;
  const isOneClass = Object.getPrototypeOf(actual) === Object.getPrototypeOf(expected);
  if (isOneClass || (tagOf(actual) !== 'Object' && tagOf(actual) === tagOf(expected) && !rule.prototypes)) {
    if (tellingTexts(own, other)) return void (yield walk.changed());
    const [data, otherData] = [dataOf(own, actual), dataOf(other, expected)];
    if (data && otherData && !(yield walk.probe(data, otherData)))
      return void (yield walk.instead(data, otherData));
  } else if (!rule.compare && !(own && other ? own.name === other.name : shareField(actual, expected))) {
    // Two different things: listing the internals of one as extra, and of the other as missing, would say nothing.
    return void (yield walk.changed());
  }
  yield* byFields(new Walk(pair, own?.name));
}

function dataOf(description: Description | undefined, value: object): object | undefined {
  if (description) return 'data' in description ? description.data : undefined;
  return /^(?:Map|Set)$/.test(tagOf(value)) ? value : undefined;
}

const shareField = (actual: object, expected: object): boolean =>
  Object.keys(expected).some((key) => Object.hasOwn(actual, key));
