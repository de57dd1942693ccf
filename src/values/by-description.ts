import { descriptionOf, tellingTexts, type Description } from './description.js';
import { Walk, type Findings, type Pair } from './difference.js';
import { isComposite, tagOf } from './reading.js';

type ByFields = (pair: Pair, walk: Walk) => Findings;

/** Compares two objects by their descriptions (see `descriptionOf`). Returns undefined if neither has one. */
export function byDescription(pair: Pair, byFields: ByFields): Findings | undefined {
  if (!isComposite(pair.actual) || !isComposite(pair.expected)) return undefined;
  const [own, other] = [descriptionOf(pair.actual), descriptionOf(pair.expected)];
  return (own ?? other) && compare(pair, byFields, own, other);
}

/** The rule decides whether the objects differ. If their descriptions do not show how, `byFields` compares them. */
function* compare(pair: Pair, byFields: ByFields, own?: Description, other?: Description): Findings {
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
  yield* byFields(pair, new Walk(pair, own?.name));
}

function dataOf(description: Description | undefined, value: object): object | undefined {
  if (description) return 'data' in description ? description.data : undefined;
  return /^(?:Map|Set)$/.test(tagOf(value)) ? value : undefined;
}

const shareField = (actual: object, expected: object): boolean =>
  Object.keys(expected).some((key) => Object.hasOwn(actual, key));
