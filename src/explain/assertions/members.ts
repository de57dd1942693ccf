import { CHAI_RULE, item, type Difference } from '../../values/difference.js';
import { collect, showPaths } from '../../values/show/show.js';
import { similarity } from '../../values/surely-equal.js';
import { isComposite } from '../../values/reading.js';
import { differencesOf } from '../../values/walk.js';
import { comparisonBlocks } from '../comparison.js';
import type { CallExplainer } from '../explainer.js';
import { areInPlainSight } from '../hidden-state.js';
import { headlineOf, hint, labelled } from '../sentence.js';
import { tally, tallyCount, tallyRows, type Tally } from '../list-tally.js';

/** The most missing members for which to look for a near match. Each search scans the actual members. */
const MAX_PAIRED = 30;

const DEEP_HINT = hint(
  'Objects are compared by identity here, and equal ones are there.',
  'Did you mean to add .deep?',
);

const listOf = (value: unknown): unknown[] | undefined =>
  Array.isArray(value) || value instanceof Set ? [...(value as Iterable<unknown>)] : undefined;

export const explainMembers: CallExplainer = (call, context) => {
  const { subject, args, flags } = call;
  const [actual, expected] = [listOf(subject), listOf(args[0])];
  if (!actual || !expected) return undefined;
  const [isDeep, isPartial] = [flags['deep'] === true, flags['contains'] === true];
  const predicate = `${isPartial ? 'include' : 'have'} the given ${flags['ordered'] ? 'ordered ' : ''}members`;
  const headline = (count = '') => headlineOf(call, context, predicate, count);
  if (flags['negate']) return [headline(), labelled('it has all of', args[0], context)];
  if (flags['ordered']) {
    const start = isPartial ? actual.slice(0, expected.length) : actual;
    const compared = comparisonBlocks(start, expected, CHAI_RULE, context);
    if (compared) return [headline(compared.count), ...compared.blocks];
    return !isDeep && areInPlainSight(actual, expected) ? [headline(), DEEP_HINT] : undefined;
  }
  const found = tally(actual, expected, { isDeep, isPartial });
  const count = tallyCount(found);
  if (count === '') return undefined;
  const isOnlyIdentity =
    !isDeep &&
    tally(actual, expected, { isDeep: true, isPartial }).missing.length < found.missing.length &&
    areInPlainSight(actual, expected);
  const near = isDeep ? nearMisses(found, actual, isPartial) : [];
  const { printer } = context;
  const rows = [...showPaths(collect(near, printer.budget), printer), ...tallyRows(found, printer)];
  return [headline(`: ${count}`), { kind: 'diff', rows }, ...(isOnlyIdentity ? [DEEP_HINT] : [])];
};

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
    const path = { parent: undefined, step: item(actual.indexOf(twin)) };
    return [...differencesOf(twin, wanted, CHAI_RULE, path)];
  });
}
