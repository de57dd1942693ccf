import { types } from '../../platform/builtins.js';
import type { Block } from '../../report/explanation.js';
import { counted, textBlock } from '../../report/spans.js';
import { CHAI_RULE, field, type Difference } from '../../values/difference.js';
import { isComposite } from '../../values/reading.js';
import { collect, countText } from '../../values/show/show.js';
import { SUBSET_RULE } from '../../values/subset-rule.js';
import { similarity } from '../../values/surely-equal.js';
import { differencesOf, isEqual } from '../../values/walk.js';
import { areInPlainSight, comparisonBlocks, pathsBlock } from '../comparison.js';
import type { Call } from '../evidence.js';
import {
  expectation,
  headlineOf,
  hint,
  labelled,
  mention,
  type CallExplainer,
  type Context,
} from '../explainer.js';
import { cheapest, nearestName } from '../nearest.js';
import { follow } from './property.js';
import { substringBlocks } from '../substring.js';

// The assertions that look for one value in another.

export const explainInclude: CallExplainer = (call, context) => {
  const { subject, args, flags } = call;
  const [wanted] = args;
  const [isDeep, isNegated] = [flags['deep'] === true, flags['negate'] === true];
  const verb = isDeep ? 'deep include ' : 'include ';
  const headline = () => headlineOf(call, context, verb, mention(wanted, context));
  if (args.length === 0) return undefined;
  if (typeof subject === 'string')
    return [headline(), ...substringBlocks(subject, String(wanted), isNegated, context)];
  if (Array.isArray(subject) || types.isSet(subject) || types.isMap(subject)) {
    const items: unknown[] = [...subject.values()];
    if (isNegated) return [headline(), presentBlock(indexIn(items, wanted, isDeep), items)];
    return [headline(), ...absentBlocks({ items, wanted, isDeep, whole: subject }, context)];
  }
  if (!isComposite(subject) || !isComposite(wanted) || types.isWeakSet(subject)) return undefined;
  if (isNegated) return [headline(), labelled('it has all of', wanted, context)];
  const found = collect(wrongFields(subject, wanted, flags), context.printer.budget);
  if (found.differences.length === 0) return undefined;
  return [
    headlineOf(call, context, verb, `the given fields: ${countText(found)}`),
    pathsBlock(found, context),
  ];
};

/** Yields the differences of every wanted field, whereas Chai stops at the first field that is wrong. */
function* wrongFields(subject: object, wanted: object, flags: Call['flags']): Iterable<Difference> {
  for (const [name, expected] of Object.entries(wanted) as [string, unknown][]) {
    const { steps, reached, value: actual } = follow(subject, name, flags);
    const path = steps.reduce<Difference['path']>((parent, key) => ({ parent, step: field(key) }), undefined);
    if (reached < steps.length) yield { kind: 'missing', path, expected };
    else if (flags['deep'] || actual !== expected) {
      if (!isEqual(actual, expected, CHAI_RULE)) yield* differencesOf(actual, expected, CHAI_RULE, path);
      else if (!flags['deep']) {
        const note = areInPlainSight(actual, expected)
          ? 'equal, but not identical: use deep.include'
          : undefined;
        yield { kind: 'changed', path, actual, expected, note };
      }
    }
  }
}

export const explainSubset: CallExplainer = (call, context) => {
  const { subject, args, flags } = call;
  const [subset] = args;
  const headline = (count = '') => headlineOf(call, context, 'contain the given subset', count);
  if (flags['negate']) return [headline(), labelled('it has all of', subset, context)];
  const found = collect(differencesOf(subject, subset, SUBSET_RULE), context.printer.budget);
  if (found.differences.length > 0) return [headline(`: ${countText(found)}`), pathsBlock(found, context)];
  const reason = hint('All plain values agree, so a function in the subset returned false.');
  return [headline(), labelled('actual', subject, context), labelled('subset', subset, context), reason];
};

export const explainOneOf: CallExplainer = ({ subject, args: [list], flags }, context) => {
  if (!Array.isArray(list)) return undefined;
  const isDeep = flags['deep'] === true;
  const predicate = `${flags['contains'] ? 'contain' : 'be'} one of the given values`;
  const headline = expectation(mention(subject, context), flags['negate'], predicate);
  if (flags['contains']) return [headline, labelled('given', list, context)];
  if (flags['negate']) return [headline, presentBlock(indexIn(list, subject, isDeep), list)];
  const search = { items: list, wanted: subject, isDeep, whole: list, itemsAreExpected: true };
  return [headline, ...absentBlocks(search, context)];
};

interface Search {
  items: unknown[];
  wanted: unknown;
  isDeep: boolean;
  /** The collection itself, which is printed if no item is similar to `wanted`. */
  whole: unknown;
  itemsAreExpected?: boolean;
}

const indexIn = (items: unknown[], wanted: unknown, isDeep: boolean): number =>
  items.findIndex(
    (each) => each === wanted || (isDeep ? isEqual(each, wanted, CHAI_RULE) : Object.is(each, wanted)),
  );

const presentBlock = (index: number, items: unknown[]): Block =>
  textBlock(`it is at index ${index} of ${counted(items.length, 'item')}`);

/** Explains why a value is not in a list. Shows its diff with the most similar item, or else the whole list. */
function absentBlocks(search: Search, context: Context): Block[] {
  const { items, wanted } = search;
  const twin = search.isDeep || !isComposite(wanted) ? -1 : indexIn(items, wanted, true);
  if (twin >= 0 && areInPlainSight(items[twin], wanted))
    return [
      hint(`The item at index ${twin} is deeply equal, but another object.`, 'Did you mean to add .deep?'),
    ];
  const index = nearestIndex(items, wanted);
  const [actual, expected] = search.itemsAreExpected ? [wanted, items[index]] : [items[index], wanted];
  const compared = index < 0 ? undefined : comparisonBlocks(actual, expected, CHAI_RULE, context);
  if (!compared) return [labelled(search.itemsAreExpected ? 'given' : 'it holds', search.whole, context)];
  const place = textBlock(`the nearest of ${counted(items.length, 'item')} is at index ${index}`);
  return [place, ...compared.blocks];
}

function nearestIndex(items: unknown[], wanted: unknown): number {
  if (!isComposite(wanted)) {
    const ofOtherType = items.findIndex((each) => !isComposite(each) && String(each) === String(wanted));
    const near = ofOtherType < 0 ? nearestName(wanted, items) : undefined;
    return near === undefined ? ofOtherType : items.indexOf(near);
  }
  const found = cheapest([...items.keys()], (index) => -similarity(items[index], wanted));
  return found && found.cost < 0 ? found.item : -1;
}
