import { types } from '../../platform/builtins.js';
import { CHAI_RULE, field, type Difference } from '../../values/difference.js';
import { collect, countText, showPaths } from '../../values/show/show.js';
import { isComposite } from '../../values/reading.js';
import { differencesOf } from '../../values/walk.js';
import type { Call } from '../evidence.js';
import type { Block } from '../../report/explanation.js';
import type { Context } from '../explainer.js';
import { follow } from '../property-path.js';
import { absentBlocks, indexIn, presentBlock } from '../search.js';
import { expectation, labelled, mention, subjectOf } from '../sentence.js';
import { substringBlocks } from '../substring.js';

export function explainInclude(call: Call, context: Context): Block[] | undefined {
  const { subject, args, flags } = call;
  const [wanted] = args;
  const [isDeep, isNegated] = [flags['deep'] === true, flags['negate'] === true];
  const verb = isDeep ? 'deep include ' : 'include ';
  const headline = expectation(subjectOf(subject, context), isNegated, verb, mention(wanted, context));
  if (args.length === 0) return undefined;
  if (typeof subject === 'string')
    return [headline, ...substringBlocks(subject, String(wanted), isNegated, context)];
  if (Array.isArray(subject) || types.isSet(subject) || types.isMap(subject)) {
    const items: unknown[] = [...subject.values()];
    if (isNegated) return [headline, presentBlock(indexIn(items, wanted, isDeep), items)];
    return [headline, ...absentBlocks({ items, wanted, isDeep, label: 'it holds', whole: subject }, context)];
  }
  if (!isComposite(subject) || !isComposite(wanted) || types.isWeakSet(subject)) return undefined;
  if (isNegated) return [headline, labelled('it has all of', wanted, context)];
  const found = collect(wrongFields(subject, wanted, flags), context.printer.budget);
  if (found.differences.length === 0) return undefined;
  return [
    expectation(subjectOf(subject, context), false, verb, `the given fields: ${countText(found)}`),
    { kind: 'diff', rows: showPaths(found, context.printer) },
  ];
}

/** Yields the differences of every wanted field, whereas Chai stops at the first field that is wrong. */
function* wrongFields(subject: object, wanted: object, flags: Call['flags']): Iterable<Difference> {
  for (const [name, expected] of Object.entries(wanted) as [string, unknown][]) {
    const { steps, reached, value: actual } = follow(subject, name, flags);
    const path = steps.reduce<Difference['path']>((parent, key) => ({ parent, step: field(key) }), undefined);
    if (reached < steps.length) yield { kind: 'missing', path, expected };
    else if (flags['deep'] || actual !== expected) {
      const differences = differencesOf(actual, expected, CHAI_RULE, path);
      const first = differences.next().value;
      if (first) yield first;
      yield* differences;
      if (!first && !flags['deep'])
        yield { kind: 'changed', path, actual, expected, note: 'equal, but not identical: use deep.include' };
    }
  }
}
