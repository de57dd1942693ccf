import { types } from '../../platform/builtins.js';
import { isComposite, keysOf, tagOf } from '../../values/reading.js';
import type { CallExplainer } from '../explainer.js';
import { nearestName } from '../nearest.js';
import { headlineOf, hint, labelled } from '../sentence.js';
import { tally, tallyCount, tallyRows } from '../list-tally.js';

export const explainKeys: CallExplainer = (call, context) => {
  const { subject, args, flags } = call;
  if (!isComposite(subject)) return undefined;
  const isKeyed = types.isMap(subject) || types.isSet(subject);
  const actual: unknown[] = isKeyed
    ? [...subject.keys()]
    : keysOf(subject).filter((key) => Object.hasOwn(subject, key));
  const expected = isKeyed ? listed(args) : namesIn(args);
  if (expected.length === 0 || (args.length > 1 && Array.isArray(args[0]))) return undefined;
  const isAny = flags['any'] === true;
  const isPartial = isAny || flags['contains'] === true;
  const predicate = isAny ? 'have any of the given keys' : `${isPartial ? 'include' : 'have'} the given keys`;
  const headline = (count = '') => headlineOf(call, context, predicate, count);
  const found = tally(actual, expected, { isDeep: flags['deep'] === true, isPartial });
  if (flags['negate']) {
    const missing = new Set(found.missing);
    const present = expected.filter((key) => !missing.has(key));
    return [headline(), labelled('it has', present, context)];
  }
  const { printer } = context;
  const [firstHint, ...otherHints] = found.missing.slice(0, printer.budget.limits.entries).flatMap((key) => {
    const near = nearestName(key, isPartial ? actual : found.extra);
    return near === undefined ? [] : `The nearest key to ${printer.inline(key)} is ${printer.inline(near)}.`;
  });
  return [
    headline(`: ${tallyCount(found)}`),
    { kind: 'diff', rows: tallyRows(found, printer) },
    ...(isPartial ? [labelled('it has', actual, context)] : []),
    ...(firstHint ? [hint(firstHint, ...otherHints)] : []),
  ];
};

const listed = (args: unknown[]): unknown[] => (Array.isArray(args[0]) ? (args[0] as unknown[]) : args);

function namesIn(args: unknown[]): unknown[] {
  const keys = tagOf(args[0]) === 'Object' ? Object.keys(args[0] as object) : listed(args);
  return keys.map((key) => (typeof key === 'symbol' ? key : String(key)));
}
