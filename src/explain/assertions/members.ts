import { CHAI_RULE, item, type Difference } from '../../values/difference.js';
import { collect, showPaths } from '../../values/show/show.js';
import { similarity } from '../../values/similarity.js';
import { isComposite } from '../../values/reading.js';
import { differencesOf } from '../../values/walk.js';
import type { Call } from '../evidence.js';
import type { Block } from '../../report/explanation.js';
import { comparisonBlocks } from '../comparison.js';
import type { Context } from '../explainer.js';
import { expectation, hint, labelled, subjectOf } from '../sentence.js';
import { tally, tallyCount, tallyRows, type Tally } from '../list-tally.js';

/** The most missing members for which to look for a near match. Each search scans the actual members. */
const MAX_PAIRED = 30;

const DEEP_HINT = hint(
  'Objects are compared by identity here, and equal ones are there.',
  'Did you mean to add .deep?',
);

const listOf = (value: unknown): unknown[] | undefined =>
  Array.isArray(value) || value instanceof Set ? [...(value as Iterable<unknown>)] : undefined;

export function explainMembers(
  { subject, args: [given], flags }: Call,
  context: Context,
): Block[] | undefined {
  const [actual, expected] = [listOf(subject), listOf(given)];
  if (!actual || !expected) return undefined;
  const [isDeep, isPartial] = [flags['deep'] === true, flags['contains'] === true];
  const predicate = `${isPartial ? 'include' : 'have'} the given ${flags['ordered'] ? 'ordered ' : ''}members`;
  const headline = (count = ''): Block =>
    expectation(subjectOf(subject, context), flags['negate'], predicate, count);
  if (flags['negate']) return [headline(), labelled('it has all of', given, context)];
  if (flags['ordered']) {
    const compared = comparisonBlocks(
      isPartial ? actual.slice(0, expected.length) : actual,
      expected,
      CHAI_RULE,
      context,
    );
    return compared ? [headline(compared.count), ...compared.blocks] : [headline(), DEEP_HINT];
  }
  const found = tally(actual, expected, { isDeep, isPartial });
  const count = tallyCount(found);
  if (count === '') return undefined;
  const isOnlyIdentity =
    !isDeep && tally(actual, expected, { isDeep: true, isPartial }).missing.length < found.missing.length;
  const near = isDeep ? nearMisses(found, actual, isPartial) : [];
  const { printer } = context;
  const rows = [...showPaths(collect(near, printer.budget), printer), ...tallyRows(found, printer)];
  return [headline(`: ${count}`), { kind: 'diff', rows }, ...(isOnlyIdentity ? [DEEP_HINT] : [])];
}

/** Pairs missing objects with similar actual objects, removes the pairs from `found`, and returns their differences. */
function nearMisses(found: Tally, actual: unknown[], isPartial: boolean): Difference[] {
  const candidates = isPartial ? actual : found.extra;
  return found.missing.slice(0, MAX_PAIRED).flatMap((wanted) => {
    const twin =
      isComposite(wanted) &&
      candidates.slice(0, MAX_PAIRED ** 2).find((each) => similarity(each, wanted) >= 0.5);
    if (!twin) return [];
    found.missing.splice(found.missing.indexOf(wanted), 1);
    if (!isPartial) found.extra.splice(found.extra.indexOf(twin), 1);
    return [
      ...differencesOf(twin, wanted, CHAI_RULE, { parent: undefined, step: item(actual.indexOf(twin)) }),
    ];
  });
}
