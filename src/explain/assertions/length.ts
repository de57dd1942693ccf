import { types } from '../../platform/builtins.js';
import type { Call } from '../evidence.js';
import { fieldOf } from '../../platform/safe-reads.js';
import type { Block } from '../../report/explanation.js';
import { line } from '../../report/spans.js';
import type { Context } from '../explainer.js';
import { expectation, labelled, mention, subjectOf } from '../sentence.js';

export function explainLength({ subject, args, flags }: Call, context: Context): Block[] | undefined {
  const measure = types.isMap(subject) || types.isSet(subject) ? 'size' : 'length';
  const actual = fieldOf(Object(subject), measure);
  if (args.length === 0 || actual === undefined) return undefined;
  const but = flags['negate'] ? [] : line(', but it has ', mention(actual, context));
  return [
    expectation(
      subjectOf(subject, context),
      flags['negate'],
      `have a ${measure} of `,
      mention(args[0], context),
      but,
    ),
    labelled('it is', subject, context),
  ];
}
