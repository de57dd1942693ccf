import { types } from '../../platform/builtins.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { line } from '../../report/spans.js';
import { headlineOf, labelled, mention, type CallExplainer } from '../explainer.js';

export const explainLength: CallExplainer = (call, context) => {
  const { subject, args, flags } = call;
  const measure = types.isMap(subject) || types.isSet(subject) ? 'size' : 'length';
  const actual = fieldOf(Object(subject), measure);
  if (args.length === 0 || actual === undefined) return undefined;
  const but = flags['negate'] ? [] : line(', but it has ', mention(actual, context));
  const headline = headlineOf(call, context, `have a ${measure} of `, mention(args[0], context), but);
  return [headline, labelled('it is', subject, context)];
};
