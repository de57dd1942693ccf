import { types } from '../../platform/builtins.js';
import { CHAI_RULE, field, type Difference } from '../../values/difference.js';
import { collect, countText, showPaths } from '../../values/show/show.js';
import { isComposite } from '../../values/reading.js';
import { differencesOf, isEqual } from '../../values/walk.js';
import type { Call } from '../evidence.js';
import type { CallExplainer } from '../explainer.js';
import { gistOf } from '../gist.js';
import { areInPlainSight } from '../hidden-state.js';
import { follow } from '../property-path.js';
import { absentBlocks, indexIn, presentBlock } from '../search.js';
import { headlineOf, labelled, mention } from '../sentence.js';
import { substringBlocks } from '../substring.js';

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
    { kind: 'diff', rows: showPaths(found, context.printer), gist: gistOf(found) },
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
