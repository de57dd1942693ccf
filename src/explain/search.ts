import { CHAI_RULE } from '../values/difference.js';
import { similarity } from '../values/surely-equal.js';
import { isComposite } from '../values/reading.js';
import { isEqual } from '../values/walk.js';
import type { Block } from '../report/explanation.js';
import { counted, textBlock } from '../report/spans.js';
import { comparisonBlocks } from './comparison.js';
import type { Context } from './explainer.js';
import { areInPlainSight } from './hidden-state.js';
import { cheapest, nearestName } from './nearest.js';
import { hint, labelled } from './sentence.js';

interface Search {
  items: unknown[];
  wanted: unknown;
  isDeep: boolean;
  /** The collection itself, which is printed if no item is similar to `wanted`. */
  whole: unknown;
  itemsAreExpected?: boolean;
}

export const indexIn = (items: unknown[], wanted: unknown, isDeep: boolean): number =>
  items.findIndex(
    (each) => each === wanted || (isDeep ? isEqual(each, wanted, CHAI_RULE) : Object.is(each, wanted)),
  );

export const presentBlock = (index: number, items: unknown[]): Block =>
  textBlock(`it is at index ${index} of ${counted(items.length, 'item')}`);

/** Explains why a value is not in a list. Shows its diff with the most similar item, or else the whole list. */
export function absentBlocks(search: Search, context: Context): Block[] {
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
