import { CHAI_RULE, field, item, type Findings, type Rule, type Walk } from './difference.js';
import { similarity } from './surely-equal.js';
import { isComposite, read } from './reading.js';

/** The most missing items to report. Each of them costs a search through the whole actual array. */
const MAX_MISSING = 20;

/** Chai's `containSubset`: fields at any depth, and the items of an array in any order. */
export const SUBSET_RULE: Rule = {
  ...CHAI_RULE,
  compare(actual, expected, walk) {
    if (typeof expected === 'function') return nothing();
    if (!isComposite(actual) || !isComposite(expected) || expected instanceof Date) return undefined;
    if (!Array.isArray(expected)) return containFields(actual, expected, walk);
    return Array.isArray(actual) ? containItems(actual, expected, walk) : undefined;
  },
};

/** Finds no difference. A function in a subset is the user's predicate, which we must not run a second time. */
function* nothing(): Findings {}

function* containFields(actual: object, expected: object, walk: Walk): Findings {
  for (const key of Object.keys(expected)) {
    const wanted = read(expected, key);
    if (key in actual || wanted === undefined) yield walk.into(field(key), read(actual, key), wanted);
    else yield walk.missing(field(key), wanted);
  }
}

function* containItems(actual: unknown[], expected: unknown[], walk: Walk): Findings {
  let missing = 0;
  for (const [expectedIndex, wanted] of expected.entries()) {
    let index = 0;
    while (index < actual.length && !(yield walk.probe(actual[index], wanted))) index++;
    if (index < actual.length) continue;
    const scores = actual.map((each) => similarity(each, wanted));
    const nearest = scores.indexOf(scores.reduce((best, score) => Math.max(best, score), Number.MIN_VALUE));
    if (nearest < 0) yield walk.missing(item(actual.length, expectedIndex), wanted);
    else yield walk.into(item(nearest, expectedIndex), actual[nearest], wanted);
    if (++missing === MAX_MISSING) return;
  }
}
