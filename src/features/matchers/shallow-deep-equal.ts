import { addAssertForms, plugin, useMessage, type Plugin } from '../../adapters/chai/plugin.js';
import { explanations, newPrinter, printed, verdict, type Mismatch } from '../../adapters/chai/verdict.js';
import { annotate } from '../../values/show/annotated.js';
import { collect } from '../../values/show/show.js';
import { differencesOf, isEqual } from '../../values/walk.js';
import { SATISFY_RULE } from './satisfy.js';

/** Adds `shallowDeepEqual`, which checks that the subject contains a subset, at any depth and without coercion. */
export const shallowDeepEqual: Plugin = plugin((chai, utils) => {
  chai.Assertion.addMethod('shallowDeepEqual', function (...args) {
    if (args.length === 0) throw new TypeError('shallowDeepEqual() takes the subset to match');
    const [expected, message] = args;
    useMessage(this, utils, message);
    const subject = utils.flag(this, 'object');
    verdict(this, utils, isEqual(subject, expected, SATISFY_RULE), (not) =>
      mismatchOf(subject, expected, not),
    );
  });
  addAssertForms(chai, 'shallowDeepEqual', 'shallowDeepEqual', 1);
});

function mismatchOf(subject: unknown, expected: unknown, not: string): Mismatch {
  const headline = `expected ${printed(subject)} to ${not}satisfy ${printed(expected)}`;
  if (not) return { message: headline };
  const printer = newPrinter();
  const { differences } = collect(differencesOf(subject, expected, SATISFY_RULE), printer.budget);
  return {
    message: [headline, '', ...annotate(subject, differences, printer)].join('\n'),
    explain(context) {
      const { comparisonBlocks, expectation, subjectOf } = explanations();
      const compared = comparisonBlocks(subject, expected, SATISFY_RULE, context);
      return (
        compared && [
          expectation(subjectOf(subject, context), false, 'satisfy the given subset', compared.count),
          ...compared.blocks,
        ]
      );
    },
  };
}
